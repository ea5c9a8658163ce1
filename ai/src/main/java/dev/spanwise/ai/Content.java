package dev.spanwise.ai;

import dev.spanwise.ai.internal.JsonValues;
import org.jspecify.annotations.Nullable;

/** A captured value. Only its JSON is kept, and it is parsed for whoever asks. */
final class Content {
  final String json;

  /** Whether the value was one or more {@link ModelMessage}s. */
  final boolean messages;

  Content(String json, boolean messages) {
    this.json = json;
    this.messages = messages;
  }

  /** Returns the value of a {@code Content}, and anything else as it is. */
  static @Nullable Object valueOf(@Nullable Object stored) {
    return stored instanceof Content content ? content.value() : stored;
  }

  @Nullable Object value() {
    return JsonValues.parse(json);
  }

  boolean isText() {
    return json.charAt(0) == '"';
  }

  boolean isList() {
    return json.charAt(0) == '[';
  }
}
