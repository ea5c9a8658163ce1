package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.internal.policy.AiSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Content that an integration works out only when a sampled span captures it. */
public record Lazy(Supplier<? extends @Nullable Object> value) {

  /** Returns null, which records nothing, unless the setting asks for prompts and replies. */
  public static @Nullable Lazy ifCapturing(Supplier<? extends @Nullable Object> value) {
    return AiSettings.current().captureContent() ? new Lazy(value) : null;
  }

  /** As {@link #ifCapturing}, for a conversation. Of one that is too long, the end is kept. */
  public static <M> @Nullable Lazy messages(
      List<M> conversation, Function<M, ModelMessage> convert) {
    return ifCapturing(
        () -> {
          int skipped = conversation.size() - AiSettings.current().maxItems();
          List<ModelMessage> messages = new ArrayList<>();
          if (skipped > 0) {
            messages.add(ModelMessage.from("[…" + ++skipped + " earlier messages]"));
          }
          conversation.stream().skip(Math.max(0, skipped)).map(convert).forEach(messages::add);
          return messages;
        });
  }
}
