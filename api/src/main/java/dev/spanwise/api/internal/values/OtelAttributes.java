package dev.spanwise.api.internal.values;

import static io.opentelemetry.api.common.AttributeKey.booleanArrayKey;
import static io.opentelemetry.api.common.AttributeKey.booleanKey;
import static io.opentelemetry.api.common.AttributeKey.doubleArrayKey;
import static io.opentelemetry.api.common.AttributeKey.doubleKey;
import static io.opentelemetry.api.common.AttributeKey.longArrayKey;
import static io.opentelemetry.api.common.AttributeKey.longKey;
import static io.opentelemetry.api.common.AttributeKey.stringArrayKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static io.opentelemetry.api.common.AttributeKey.valueKey;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.AttributeType;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.common.KeyValue;
import io.opentelemetry.api.common.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Converts between {@link FlatAttributes} and OpenTelemetry's {@link Attributes}. */
public final class OtelAttributes {
  /** Before 1.59 an attribute cannot hold bytes, maps or mixed lists; these become JSON text. */
  private static final boolean HAS_VALUE_TYPE = hasValueType();

  private OtelAttributes() {}

  public static Attributes from(Object[] attributes) {
    int used = FlatAttributes.usedSlots(attributes);
    if (used == 0) {
      return Attributes.empty();
    }
    AttributesBuilder builder = Attributes.builder();
    for (int slot = 0; slot < used; slot += 2) {
      convert((String) attributes[slot], attributes[slot + 1], builder::put);
    }
    return builder.build();
  }

  public static Object[] flatten(Attributes attributes) {
    if (attributes.isEmpty()) {
      return FlatAttributes.NONE;
    }
    // Older versions of the API allow one name under several types; OTLP does not.
    Map<String, Object> byName = new LinkedHashMap<>();
    attributes.forEach(
        (key, value) -> {
          if (key != null && value != null) {
            byName.put(key.getKey(), AttributeValues.copyOf(key, value));
          }
        });
    return FlatAttributes.of(byName);
  }

  /** Passes on one attribute under the key type that fits its value. */
  @SuppressWarnings("unchecked")
  public static void convert(
      String name, Object value, BiConsumer<AttributeKey<Object>, Object> target) {
    AttributeKey<?> key =
        value instanceof List<?> list ? arrayKey(name, list) : scalarKey(name, value);
    if (key != null) {
      target.accept((AttributeKey<Object>) key, value);
    } else if (HAS_VALUE_TYPE) {
      target.accept((AttributeKey<Object>) (AttributeKey<?>) valueKey(name), toValue(value));
    } else {
      target.accept(
          (AttributeKey<Object>) (AttributeKey<?>) stringKey(name),
          value == AttributeValues.EMPTY ? "" : JsonText.of(value));
    }
  }

  private static @Nullable AttributeKey<?> scalarKey(String name, Object value) {
    if (value instanceof String) {
      return stringKey(name);
    } else if (value instanceof Long) {
      return longKey(name);
    } else if (value instanceof Double) {
      return doubleKey(name);
    }
    return value instanceof Boolean ? booleanKey(name) : null;
  }

  private static @Nullable AttributeKey<?> arrayKey(String name, List<?> list) {
    Class<?> element = null;
    for (Object item : list) {
      if (element != null && element != item.getClass()) {
        return null;
      }
      element = item.getClass();
    }
    AttributeType declared = list.isEmpty() ? AttributeValues.typeOfEmpty(list) : null;
    if (element == Long.class || declared == AttributeType.LONG_ARRAY) {
      return longArrayKey(name);
    } else if (element == Double.class || declared == AttributeType.DOUBLE_ARRAY) {
      return doubleArrayKey(name);
    } else if (element == Boolean.class || declared == AttributeType.BOOLEAN_ARRAY) {
      return booleanArrayKey(name);
    } else if (element == String.class || declared == AttributeType.STRING_ARRAY) {
      return stringArrayKey(name);
    }
    return element == null && !HAS_VALUE_TYPE ? stringArrayKey(name) : null;
  }

  private static Value<?> toValue(Object value) {
    if (value instanceof String text) {
      return Value.of(text);
    } else if (value instanceof Long number) {
      return Value.of((long) number);
    } else if (value instanceof Double number) {
      return Value.of((double) number);
    } else if (value instanceof Boolean flag) {
      return Value.of((boolean) flag);
    } else if (value instanceof byte[] bytes) {
      return Value.of(bytes);
    } else if (value instanceof List<?> list) {
      List<Value<?>> values = new ArrayList<>(list.size());
      list.forEach(item -> values.add(toValue(item)));
      return Value.of(values);
    } else if (value instanceof Map<?, ?> map) {
      List<KeyValue> entries = new ArrayList<>(map.size());
      map.forEach((key, item) -> entries.add(KeyValue.of((String) key, toValue(item))));
      return Value.of(entries.toArray(new KeyValue[0]));
    }
    return Value.empty();
  }

  private static boolean hasValueType() {
    for (AttributeType type : AttributeType.values()) {
      if (type.name().equals("VALUE")) {
        return true;
      }
    }
    return false;
  }
}
