package dev.spanwise.api.internal.values;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.AttributeType;
import io.opentelemetry.api.common.KeyValue;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.common.ValueType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies an application's value into the few immutable types that the rest of Spanwise handles:
 * {@code String}, {@code Long}, {@code Double}, {@code Boolean}, {@code byte[]}, {@link #EMPTY},
 * and lists and string-keyed maps of these.
 */
public final class AttributeValues {
  /** A map level is three protobuf levels, and decoders refuse a whole request past 100. */
  public static final int MAX_DEPTH = 24;

  /** The elements in one value, at all levels together. */
  public static final int MAX_ELEMENTS = 65_536;

  /** The value of a null inside a list or map. */
  public static final Object EMPTY = Empty.INSTANCE;

  /** Stands where a value was too deep, too large, cyclic or unreadable. Compared by identity. */
  @SuppressWarnings("StringOperationCanBeSimplified")
  public static final String CUT = new String("[cut]");

  private static final Map<AttributeType, List<Object>> EMPTY_LISTS = emptyLists();

  /** Options are built even beside an API that is too old to trace on. */
  private static final boolean HAS_VALUE = hasValue();

  private final ArrayDeque<Object> enclosing = new ArrayDeque<>();
  private int elementsLeft = MAX_ELEMENTS;

  private AttributeValues() {}

  public static @Nullable Object copyOf(@Nullable Object value) {
    return value == null || isScalar(value) ? value : new AttributeValues().copy(value);
  }

  /** As {@link #copyOf(Object)}, but an empty list keeps the type of its key. */
  public static Object copyOf(AttributeKey<?> key, Object value) {
    if (isScalar(value)) {
      return value;
    }
    Object copy = new AttributeValues().copy(value);
    return copy instanceof List<?> list && list.isEmpty()
        ? EMPTY_LISTS.getOrDefault(key.getType(), List.of())
        : copy;
  }

  /** Passes on a copy of each entry that has a key, whatever the map does meanwhile. */
  public static void forEachEntry(
      @Nullable Map<String, ?> map, BiConsumer<String, @Nullable Object> action) {
    if (map == null) {
      return;
    }
    try {
      for (Map.Entry<String, ?> entry : map.entrySet()) {
        if (entry.getKey() != null && !entry.getKey().isEmpty()) {
          action.accept(entry.getKey(), copyOf(entry.getValue()));
        }
      }
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Reading a map of attributes", fault);
    }
  }

  /** Returns whether a copy lost anything. */
  public static boolean wasCut(Object copy) {
    if (isScalar(copy)) {
      return copy == (Object) CUT;
    }
    Collection<?> parts =
        copy instanceof Map<?, ?> map ? map.values() : copy instanceof List<?> l ? l : List.of();
    for (Object part : parts) {
      if (wasCut(part)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the type that an empty list was given, if any. */
  @SuppressWarnings("ReferenceEquality")
  static @Nullable AttributeType typeOfEmpty(List<?> list) {
    for (Map.Entry<AttributeType, List<Object>> entry : EMPTY_LISTS.entrySet()) {
      if (entry.getValue() == list) {
        return entry.getKey();
      }
    }
    return null;
  }

  private static Map<AttributeType, List<Object>> emptyLists() {
    Map<AttributeType, List<Object>> lists = new EnumMap<>(AttributeType.class);
    for (AttributeType type : AttributeType.values()) {
      if (type.name().endsWith("_ARRAY")) {
        lists.put(type, Collections.unmodifiableList(new ArrayList<>(0)));
      }
    }
    return lists;
  }

  private static boolean hasValue() {
    try {
      return Value.class.isInterface();
    } catch (NoClassDefFoundError oldApi) {
      return false;
    }
  }

  private static boolean isScalar(Object value) {
    return value instanceof String
        || value instanceof Long
        || value instanceof Boolean
        || value instanceof Double;
  }

  private Object copy(@Nullable Object value) {
    try {
      return value == null ? EMPTY : isScalar(value) ? value : convert(value);
    } catch (Throwable fault) {
      Log.SHARED.contained("Reading an attribute's value", fault);
      return CUT;
    }
  }

  private Object convert(Object value) {
    if (HAS_VALUE && value instanceof Value<?> wrapped) {
      // The constant for an empty value is missing from older versions of the API.
      if (wrapped.getType().name().equals("EMPTY")) {
        return EMPTY;
      }
      return wrapped.getType() == ValueType.KEY_VALUE_LIST
          ? copyNested(wrapped)
          : copy(wrapped.getValue());
    } else if (value instanceof Number number) {
      return convertNumber(number);
    } else if (value instanceof byte[] bytes) {
      return bytes.clone();
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return bytes;
    } else if (value instanceof Collection || value instanceof Map || value.getClass().isArray()) {
      return copyNested(value);
    }
    return textOf(value);
  }

  private static Object convertNumber(Number number) {
    if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
      return number.longValue();
    } else if (number instanceof Float) {
      return Double.valueOf(number.toString()); // 0.1f stays 0.1
    } else if (number instanceof AtomicInteger || number instanceof AtomicLong) {
      return number.longValue();
    } else if (number instanceof BigInteger big && big.bitLength() < Long.SIZE) {
      return big.longValue();
    }
    return textOf(number); // a BigDecimal keeps every digit
  }

  private static String textOf(@Nullable Object value) {
    String text = String.valueOf(value);
    return text == null ? "null" : text;
  }

  private Object copyNested(Object container) {
    if (enclosing.size() == MAX_DEPTH) {
      return CUT;
    }
    for (Object outer : enclosing) {
      if (outer == container) {
        return CUT;
      }
    }
    enclosing.push(container);
    try {
      if (container instanceof Map<?, ?> map) {
        return copyEntries(map.entrySet());
      } else if (HAS_VALUE && container instanceof Value<?> keyValues) {
        return copyEntries((List<?>) keyValues.getValue());
      } else if (container instanceof Collection<?> collection) {
        return copyElements(collection.iterator());
      }
      return copyElements(new ArrayView(container).iterator());
    } finally {
      enclosing.pop();
    }
  }

  private List<Object> copyElements(Iterator<?> elements) {
    List<Object> copy = new ArrayList<>();
    while (elements.hasNext()) {
      if (--elementsLeft < 0) {
        copy.add(CUT);
        break;
      }
      copy.add(copy(elements.next()));
    }
    return Collections.unmodifiableList(copy);
  }

  private Map<String, Object> copyEntries(Collection<?> entries) {
    Map<String, Object> copy = new LinkedHashMap<>();
    for (Object entry : entries) {
      if (--elementsLeft < 0) {
        copy.put(CUT, CUT);
        break;
      }
      if (entry instanceof Map.Entry<?, ?> pair) {
        copy.put(textOf(pair.getKey()), copy(pair.getValue()));
      } else {
        copy.put(((KeyValue) entry).getKey(), copy(((KeyValue) entry).getValue()));
      }
    }
    return Collections.unmodifiableMap(copy);
  }

  private enum Empty {
    INSTANCE;

    @Override
    public String toString() {
      return "null";
    }
  }
}
