package dev.spanwise.viewer.internal.model;

import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/** Reads OTLP attributes as text. */
public final class Attributes {
  private Attributes() {}

  /** Returns the value of a key, or "" if it is absent or not a scalar. */
  static String text(List<KeyValue> attributes, String key) {
    for (KeyValue attribute : attributes) {
      if (attribute.getKey().equals(key)) {
        return text(attribute.getValue());
      }
    }
    return "";
  }

  /** Visits a scalar, or each scalar inside an array or a map. */
  public static void forEachScalar(AnyValue value, Consumer<String> action) {
    switch (value.getValueCase()) {
      case ARRAY_VALUE ->
          value.getArrayValue().getValuesList().forEach(item -> forEachScalar(item, action));
      case KVLIST_VALUE ->
          value.getKvlistValue().getValuesList().forEach(e -> forEachScalar(e.getValue(), action));
      default -> action.accept(text(value));
    }
  }

  private static String text(AnyValue value) {
    return switch (value.getValueCase()) {
      case STRING_VALUE -> value.getStringValue();
      case INT_VALUE -> Long.toString(value.getIntValue());
      case BOOL_VALUE -> Boolean.toString(value.getBoolValue());
      case DOUBLE_VALUE -> text(value.getDoubleValue());
      case BYTES_VALUE -> Base64.getEncoder().encodeToString(value.getBytesValue().toByteArray());
      default -> "";
    };
  }

  /** As the page shows it, by JavaScript's rule: 2, 0.0001 and 1.5e-7. */
  private static String text(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return Double.toString(value).replace(".0", "");
    }
    BigDecimal number = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(value) >= 1e-6 && Math.abs(value) < 1e21
        ? number.toPlainString()
        : number.toString().replace('E', 'e');
  }
}
