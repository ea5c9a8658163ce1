package dev.spanwise.sentry.internal.spans;

import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.JsonText;
import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.json.JsonGenerator;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes attributes as Sentry types them. What has no such type goes as text, so none is lost. */
final class TypedAttributes {
  private TypedAttributes() {}

  static void write(JsonGenerator json, Map<String, Object> attributes) {
    json.writeObjectPropertyStart("attributes");
    attributes.forEach((key, value) -> write(json, key, value));
    json.writeEndObject();
  }

  static void putAll(Map<String, Object> attributes, Object[] flat) {
    for (int slot = 0; slot < flat.length && flat[slot] != null; slot += 2) {
      attributes.put(Json.wellFormed((String) flat[slot]), flat[slot + 1]);
    }
  }

  private static void write(JsonGenerator json, String key, Object value) {
    if (value == AttributeValues.EMPTY) {
      return;
    }
    json.writeObjectPropertyStart(key);
    String type = scalarType(value);
    if (type != null) {
      json.writeStringProperty("type", type).writeName("value");
      writeScalar(json, value);
    } else if (value instanceof List<?> list && isOfOneType(list)) {
      json.writeStringProperty("type", "array").writeArrayPropertyStart("value");
      list.forEach(item -> writeScalar(json, item));
      json.writeEndArray();
    } else {
      json.writeStringProperty("type", "string");
      Json.text(json, "value", asText(value));
    }
    json.writeEndObject();
  }

  private static @Nullable String scalarType(Object value) {
    if (value instanceof String) {
      return "string";
    } else if (value instanceof Long) {
      return "integer";
    } else if (value instanceof Boolean) {
      return "boolean";
    }
    return value instanceof Double number && Double.isFinite(number) ? "double" : null;
  }

  private static boolean isOfOneType(List<?> list) {
    for (Object item : list) {
      if (scalarType(item) == null || item.getClass() != list.get(0).getClass()) {
        return false;
      }
    }
    return true;
  }

  private static void writeScalar(JsonGenerator json, Object value) {
    if (value instanceof Long number) {
      json.writeNumber(number);
    } else if (value instanceof Double number) {
      json.writeNumber(number);
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else {
      json.writeString(Json.wellFormed(value.toString()));
    }
  }

  private static String asText(Object value) {
    if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    }
    return value instanceof Double ? value.toString() : JsonText.of(value);
  }
}
