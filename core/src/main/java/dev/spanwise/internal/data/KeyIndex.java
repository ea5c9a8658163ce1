package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;

/** A hash table over {@link FlatAttributes}, for the spans that have too many to scan. */
final class KeyIndex {
  /** Each entry is the slot of a key plus one, or zero. Never more than half full. */
  private final int[] table;

  private final int capacity;
  private int usedSlots;

  KeyIndex(Object[] attributes) {
    capacity = attributes.length;
    table = new int[Integer.highestOneBit(capacity - 1) << 1];
    while (usedSlots < capacity && attributes[usedSlots] != null) {
      appended((String) attributes[usedSlots]);
    }
  }

  int length() {
    return table.length;
  }

  boolean covers(Object[] attributes) {
    return capacity == attributes.length;
  }

  /** As {@link FlatAttributes#indexOf}. */
  int indexOf(Object[] attributes, String key) {
    for (int at = home(key); table[at] != 0; at = (at + 1) & (table.length - 1)) {
      if (key.equals(attributes[table[at] - 1])) {
        return table[at] - 1;
      }
    }
    return ~usedSlots;
  }

  void appended(String key) {
    int at = home(key);
    while (table[at] != 0) {
      at = (at + 1) & (table.length - 1);
    }
    table[at] = usedSlots + 1;
    usedSlots += 2;
  }

  private int home(String key) {
    return (key.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(table.length - 1);
  }
}
