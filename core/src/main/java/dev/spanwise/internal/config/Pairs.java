package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.http.Urls;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads a setting of the form {@code key=value,key=value}, which may hold secrets. */
final class Pairs {
  private Pairs() {}

  /** Leaves out a pair with an empty value, which is how a template's unfilled hole looks. */
  static Map<String, String> read(Settings settings, String name) {
    Map<String, String> pairs = new LinkedHashMap<>();
    int position = 0;
    for (String item : settings.list(name)) {
      position++;
      int equals = item.indexOf('=');
      String key = Urls.percentDecoded(Settings.clean(item.substring(0, Math.max(0, equals))));
      String value = Urls.percentDecoded(Settings.clean(item.substring(equals + 1)));
      // "Name: Basic dTo=" is a header in the wrong form, not a key without a value.
      if (key == null || value == null || key.isEmpty() || (value.isEmpty() && key.contains(" "))) {
        settings.warn(
            name,
            ": item "
                + position
                + " is left out. Accepted: key=value pairs between commas, with %2C for a comma"
                + " and %25 for a percent sign.");
      } else if (!value.isEmpty()) {
        pairs.put(key, value);
      }
    }
    return pairs;
  }
}
