package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.internal.values.JsonValues;
import org.jspecify.annotations.Nullable;

/** A captured value. Only its JSON is kept, and it is parsed for whoever asks. */
public final class Content {
  public final String json;

  /** Whether the value was one or more {@link ModelMessage}s. */
  public final boolean messages;

  Content(String json, boolean messages) {
    this.json = json;
    this.messages = messages;
  }

  /** Returns the value of a {@code Content}, and anything else as it is. */
  public static @Nullable Object valueOf(@Nullable Object stored) {
    return stored instanceof Content content ? content.value() : stored;
  }

  public @Nullable Object value() {
    return JsonValues.parse(json);
  }

  public boolean isText() {
    return json.charAt(0) == '"';
  }

  public boolean isList() {
    return json.charAt(0) == '[';
  }
}
