package typed.closed;

import typed.open.Place;

public final class Village implements Place {
  @Override
  public String getCountry() {
    return "NO";
  }

  public int getPeople() {
    return 12;
  }
}
