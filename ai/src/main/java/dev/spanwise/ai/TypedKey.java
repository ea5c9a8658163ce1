package dev.spanwise.ai;

import dev.spanwise.api.internal.support.BadArguments;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An attribute that only spans of one type take.
 *
 * <p>A key of your own is sent as {@code spanwise.attributes.{name}}.
 *
 * @param <T> the span type's class
 * @param <V> the value
 */
@SuppressWarnings("UnusedTypeParameter") // they are there for the compiler to check callers by
public final class TypedKey<T, V> {
  private static final String OWN_PREFIX = "spanwise.attributes.";

  private final String name;
  private final String wireName;
  private final Class<?> valueClass;

  private TypedKey(String name, String wireName, Class<?> valueClass) {
    this.name = name;
    this.wireName = wireName;
    this.valueClass = valueClass;
  }

  /** Returns a key for text. */
  public static <T> TypedKey<T, String> stringKey(String name) {
    return own(name, String.class);
  }

  /** Returns a key for a count or an index. */
  public static <T> TypedKey<T, Integer> intKey(String name) {
    return own(name, Integer.class);
  }

  /** Returns a key for a large whole number. */
  public static <T> TypedKey<T, Long> longKey(String name) {
    return own(name, Long.class);
  }

  /** Returns a key for a fraction. */
  public static <T> TypedKey<T, Double> doubleKey(String name) {
    return own(name, Double.class);
  }

  /** Returns a key for a flag. */
  public static <T> TypedKey<T, Boolean> booleanKey(String name) {
    return own(name, Boolean.class);
  }

  /** Returns a key for a length of time, which is sent in seconds. */
  public static <T> TypedKey<T, Duration> durationKey(String name) {
    return own(name, Duration.class);
  }

  /** Returns a key for a list of texts. */
  public static <T> TypedKey<T, List<String>> stringListKey(String name) {
    return own(name, List.class);
  }

  /** Returns a key for any object, which is captured as input is. */
  public static <T> TypedKey<T, Object> objectKey(String name) {
    return own(name, Object.class);
  }

  static <T, V> TypedKey<T, V> own(String name, Class<? super V> valueClass) {
    String usable = BadArguments.nameOr("unnamed", name, "TypedKey");
    return new TypedKey<>(usable, OWN_PREFIX + usable, valueClass);
  }

  static <T, V> TypedKey<T, V> sentAs(String wireName, String name, Class<? super V> valueClass) {
    return new TypedKey<>(name, wireName, valueClass);
  }

  /** Returns the key's name in {@link BaseSpan#getAttributes()}. */
  public String getName() {
    return name;
  }

  String wireName() {
    return wireName;
  }

  Class<?> valueClass() {
    return valueClass;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TypedKey<?, ?> key && wireName.equals(key.wireName);
  }

  @Override
  public int hashCode() {
    return wireName.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
