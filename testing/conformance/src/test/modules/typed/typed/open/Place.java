package typed.open;

public interface Place {
  record City(String name) {}

  String getCountry();
}
