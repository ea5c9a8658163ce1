package dev.spanwise.langchain4j.internal.support;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.AudioContent;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.Content;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.PdfFileContent;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.data.message.VideoContent;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.internal.values.Notes;
import dev.spanwise.ai.internal.values.RawJson;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Converts LangChain4j's messages. Of media, only the type and the size are read. */
public final class Messages {
  private Messages() {}

  public static ModelMessage of(ChatMessage message) {
    if (message instanceof SystemMessage system) {
      return ModelMessage.from("system").text(system.text());
    } else if (message instanceof UserMessage user) {
      return withContents(ModelMessage.from("user"), user.contents());
    } else if (message instanceof ToolExecutionResultMessage result) {
      return result.hasSingleText()
          ? ModelMessage.from("tool").toolResult(result.id(), RawJson.of(result.text()))
          : withContents(ModelMessage.from("tool").toolResult(result.id(), ""), result.contents());
    } else if (message instanceof AiMessage answer) {
      ModelMessage converted =
          ModelMessage.from("assistant").reasoning(answer.thinking()).text(answer.text());
      for (ToolExecutionRequest call : answer.toolExecutionRequests()) {
        converted = converted.toolCall(call.id(), call.name(), RawJson.of(call.arguments()));
      }
      return converted;
    }
    return ModelMessage.from(message.type().name().toLowerCase(Locale.ROOT))
        .text(message.toString());
  }

  /** Returns a tool's result as the model will see it. */
  public static @Nullable Object of(ToolExecutionResult result) {
    List<Content> contents = result.resultContents();
    return contents.size() == 1 && contents.get(0) instanceof TextContent text
        ? RawJson.of(text.text())
        : withContents(ModelMessage.from("tool"), contents);
  }

  private static ModelMessage withContents(ModelMessage message, List<Content> contents) {
    for (Content content : contents) {
      if (content instanceof TextContent text) {
        message = message.text(text.text());
      } else if (content instanceof ImageContent image) {
        message =
            media(
                message, image.image().mimeType(), image.image().url(), image.image().base64Data());
      } else if (content instanceof VideoContent video) {
        message =
            media(
                message, video.video().mimeType(), video.video().url(), video.video().base64Data());
      } else if (content instanceof PdfFileContent pdf) {
        message =
            media(
                message, pdf.pdfFile().mimeType(), pdf.pdfFile().url(), pdf.pdfFile().base64Data());
      } else if (content instanceof AudioContent audio) {
        byte[] bytes = audio.audio().binaryData();
        message =
            bytes != null
                ? message.blob(audio.audio().mimeType(), bytes.length)
                : media(
                    message,
                    audio.audio().mimeType(),
                    audio.audio().url(),
                    audio.audio().base64Data());
      }
    }
    return message;
  }

  private static ModelMessage media(
      ModelMessage message, @Nullable String mimeType, @Nullable URI url, @Nullable String base64) {
    return base64 != null
        ? message.blob(mimeType, Notes.decodedSize(base64, 0))
        : message.uri(mimeType, String.valueOf(url));
  }
}
