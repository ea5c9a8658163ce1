package dev.spanwise.api.internal.values;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Attributes as one array: a {@code String} key, then its value from {@link AttributeValues}, and
 * so on in the order of first setting. Unused slots at the end are null.
 */
public final class FlatAttributes {
  @SuppressWarnings("MutablePublicArray") // it has no slots
  public static final Object[] NONE = {};

  private FlatAttributes() {}

  public static Object[] of(Map<String, Object> entries) {
    Object[] flat = new Object[2 * entries.size()];
    int slot = 0;
    for (Map.Entry<String, Object> entry : entries.entrySet()) {
      flat[slot++] = entry.getKey();
      flat[slot++] = entry.getValue();
    }
    return flat;
  }

  /** Returns the slot of a key, or the complement ({@code ~}) of the first unused slot. */
  public static int indexOf(Object[] attributes, String key) {
    int hash = key.hashCode();
    int slot = 0;
    for (; slot < attributes.length && attributes[slot] != null; slot += 2) {
      String other = (String) attributes[slot];
      if (other.hashCode() == hash && other.equals(key)) {
        return slot;
      }
    }
    return ~slot;
  }

  public static @Nullable Object get(Object[] attributes, String key) {
    int slot = indexOf(attributes, key);
    return slot < 0 ? null : attributes[slot + 1];
  }

  /** Returns the number of slots in use, which is twice the number of attributes. */
  public static int usedSlots(Object[] attributes) {
    int used = attributes.length;
    while (used > 0 && attributes[used - 2] == null) {
      used -= 2;
    }
    return used;
  }

  /** Returns attributes with the value set, or removed for null. Never changes the argument. */
  public static Object[] with(Object[] attributes, @Nullable String key, @Nullable Object value) {
    if (key == null || key.isEmpty()) {
      return attributes;
    }
    int slot = indexOf(attributes, key);
    int used = usedSlots(attributes);
    if (value == null) {
      if (slot < 0) {
        return attributes;
      }
      Object[] fewer = Arrays.copyOf(attributes, used - 2);
      System.arraycopy(attributes, slot + 2, fewer, slot, used - slot - 2);
      return fewer;
    }
    Object[] changed = Arrays.copyOf(attributes, slot < 0 ? used + 2 : used);
    slot = slot < 0 ? used : slot;
    changed[slot] = key;
    changed[slot + 1] = value;
    return changed;
  }
}
