package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.ai.internal.values.RawJson;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.content.Media;
import org.springframework.ai.content.MediaContent;
import org.springframework.ai.model.tool.ToolCallingChatOptions;

/** Converts Spring AI's messages. Of media, only the type and the size are read. */
final class Messages {
  private Messages() {}

  static ModelMessage of(Message message) {
    ModelMessage converted =
        ModelMessage.from(message.getMessageType().getValue()).text(message.getText());
    if (message instanceof MediaContent withMedia) {
      for (Media media : withMedia.getMedia()) {
        String type = media.getMimeType().toString();
        converted =
            media.getData() instanceof byte[] bytes
                ? converted.blob(type, bytes.length)
                : converted.uri(type, media.getData().toString());
      }
    }
    if (message instanceof AssistantMessage answer) {
      for (AssistantMessage.ToolCall call : answer.getToolCalls()) {
        converted = converted.toolCall(call.id(), call.name(), RawJson.of(call.arguments()));
      }
    } else if (message instanceof ToolResponseMessage results) {
      for (ToolResponseMessage.ToolResponse result : results.getResponses()) {
        converted = converted.toolResult(result.id(), RawJson.of(result.responseData()));
      }
    }
    return converted;
  }

  /** Returns one message for each choice. */
  static @Nullable Lazy ifCapturing(@Nullable ChatResponse response) {
    return response == null
        ? null
        : Lazy.messages(
            response.getResults(),
            choice ->
                of(choice.getOutput())
                    .reasoning(reasoning(choice))
                    .finishReason(finishReason(choice)));
  }

  static @Nullable String reasoning(@Nullable Generation choice) {
    return choice != null
            && choice.getOutput().getMetadata().get("reasoningContent") instanceof String text
        ? emptyToNull(text)
        : null;
  }

  static @Nullable String finishReason(@Nullable Generation choice) {
    return choice == null ? null : ModelCall.finishReason(choice.getMetadata().getFinishReason());
  }

  static @Nullable List<String> toolNames(Prompt prompt) {
    var tools =
        prompt.getOptions() instanceof ToolCallingChatOptions options
            ? options.getToolCallbacks()
            : null;
    return tools == null || tools.isEmpty()
        ? null
        : tools.stream().map(tool -> tool.getToolDefinition().name()).toList();
  }

  static @Nullable String emptyToNull(@Nullable String text) {
    return text == null || text.isEmpty() ? null : text;
  }
}
