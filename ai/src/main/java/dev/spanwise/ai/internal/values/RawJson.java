package dev.spanwise.ai.internal.values;

import org.jspecify.annotations.Nullable;

/**
 * Text that is usually JSON, such as a tool's arguments. It is captured as the value it spells, or
 * as text if it spells none.
 */
public record RawJson(String text) {
  /** Longer text would be cut anyway, and is not worth parsing on the caller's thread. */
  private static final int MAX_PARSED = 1 << 20;

  public static @Nullable RawJson of(@Nullable String text) {
    return text == null ? null : new RawJson(text);
  }

  public @Nullable Object value() {
    try {
      return text.length() > MAX_PARSED ? text : JsonValues.parse(text);
    } catch (IllegalArgumentException notJson) {
      return text;
    }
  }
}
