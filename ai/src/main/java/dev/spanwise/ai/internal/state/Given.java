package dev.spanwise.ai.internal.state;

import dev.spanwise.ai.TypedKey;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The attributes and metadata that a caller gave, not yet captured. It is an immutable list, newest
 * first, so that adding to it costs a span that is not sampled next to nothing.
 *
 * @param key a {@link TypedKey}, the name of a metadata entry, or null for all of a value's members
 */
public record Given(@Nullable Given earlier, @Nullable Object key, @Nullable Object value) {

  public static @Nullable Given attribute(
      @Nullable Given earlier, @Nullable TypedKey<?, ?> key, @Nullable Object value) {
    return key == null || value == null ? earlier : new Given(earlier, key, value);
  }

  public static @Nullable Given metadata(
      @Nullable Given earlier, @Nullable String key, @Nullable Object value) {
    return key == null || key.isEmpty() ? earlier : new Given(earlier, key, value);
  }

  public static @Nullable Given allMetadata(@Nullable Given earlier, @Nullable Object members) {
    return members == null ? earlier : new Given(earlier, null, members);
  }

  public static @Nullable Object find(@Nullable Given newest, @Nullable TypedKey<?, ?> key) {
    for (Given given = newest; given != null && key != null; given = given.earlier) {
      if (key.equals(given.key)) {
        return given.value;
      }
    }
    return null;
  }

  static Iterable<Given> oldestFirst(@Nullable Given newest) {
    ArrayDeque<Given> all = new ArrayDeque<>();
    for (Given given = newest; given != null; given = given.earlier) {
      all.push(given);
    }
    return all;
  }
}
