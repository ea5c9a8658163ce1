package dev.spanwise.api.internal.values;

import dev.spanwise.api.internal.support.Text;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Writes a value from {@link AttributeValues} as JSON, with bytes in base64. */
public final class JsonText {
  private JsonText() {}

  public static String of(Object value) {
    StringBuilder json = new StringBuilder();
    append(json, value);
    return json.toString();
  }

  /** Appends text as a JSON string. */
  public static void quote(StringBuilder json, String text) {
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
    json.append('"').append(Text.printable(escaped)).append('"');
  }

  private static void append(StringBuilder json, Object value) {
    String separator = "";
    if (value instanceof List<?> list) {
      json.append('[');
      for (Object item : list) {
        append(json.append(separator), item);
        separator = ",";
      }
      json.append(']');
    } else if (value instanceof Map<?, ?> map) {
      json.append('{');
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        append(json.append(separator), entry.getKey());
        append(json.append(':'), entry.getValue());
        separator = ",";
      }
      json.append('}');
    } else if (value instanceof byte[] bytes) {
      append(json, Base64.getEncoder().encodeToString(bytes));
    } else if (value instanceof String || (value instanceof Double d && !Double.isFinite(d))) {
      quote(json, value.toString());
    } else {
      json.append(value);
    }
  }
}
