package dev.spanwise.internal.data;

import dev.spanwise.internal.redact.Redactor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How much one span may hold, as OpenTelemetry defines it.
 *
 * @param redactor sees each text before it is cut, since a cut may take away what marks a secret
 */
public record Limits(
    int attributes,
    int events,
    int links,
    int attributesPerEvent,
    int attributesPerLink,
    int valueLength,
    Redactor redactor) {

  public static final int NONE = Integer.MAX_VALUE;

  /** Cuts each string and byte array in a value. Returns the same object if all of them fit. */
  Object cut(String key, Object value) {
    if (valueLength == NONE) {
      return value;
    } else if (value instanceof String text) {
      return text.length() <= valueLength ? text : redactor.cut(key, text, valueLength);
    } else if (value instanceof byte[] bytes) {
      return bytes.length <= valueLength ? bytes : Arrays.copyOf(bytes, valueLength);
    } else if (value instanceof List<?> list) {
      List<Object> cut = new ArrayList<>(list.size());
      boolean lostOption = false;
      for (Object item : list) {
        cut.add(lostOption ? Redactor.MASK : cut("", item));
        lostOption =
            item instanceof String word
                && word.length() > valueLength
                && redactor.isSecretOption(word);
      }
      return cut.equals(list) ? list : Collections.unmodifiableList(cut);
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, Object> cut = new LinkedHashMap<>();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        cut.put(entry.getKey(), cut(entry.getKey().toString(), entry.getValue()));
      }
      return cut.equals(map) ? map : Collections.unmodifiableMap(cut);
    }
    return value;
  }

  /** Returns the first attributes, with their values cut; the same array if all of it fits. */
  Object[] apply(Object[] attributes, int count) {
    Object[] kept =
        attributes.length / 2 > count ? Arrays.copyOf(attributes, 2 * count) : attributes;
    for (int slot = 1; slot < kept.length; slot += 2) {
      Object cut = cut((String) kept[slot - 1], kept[slot]);
      if (cut != kept[slot]) {
        kept = kept == attributes ? kept.clone() : kept;
        kept[slot] = cut;
      }
    }
    return kept;
  }
}
