package dev.spanwise.langchain4j.internal.support;

import dev.spanwise.api.internal.support.Log;
import java.lang.reflect.Member;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the adapter needs of LangChain4j: its newest parts, and those that it marks as internal.
 * This names them only as text, so that it loads beside any version.
 */
public enum Needs {
  /** Of {@code langchain4j-core}, which is all that an application without services has. */
  MODELS(
      "internal.CurrentInvocation#invocationId",
      "exception.AsyncNotSupportedException",
      "model.chat.ChatModel#doChatAsync",
      "model.chat.response.ChatModelStreamingEvent",
      "model.chat.response.StreamingChatResponseHandler#onUnmappedRawEvent",
      "model.embedding.EmbeddingModel#doEmbedAsync"),

  SERVICES(
      "observability.api.listener.AiServiceCancelledListener",
      "invocation.InvocationContext#methodReturnType",
      "spi.ServiceHelper#loadFactories",
      "spi.services.CompletableFutureAdapter#canAdapt",
      "spi.services.PublisherAdapter#canAdapt",
      "spi.services.TokenStreamAdapter#canAdaptTokenStreamTo",
      "service.AiServiceContext#create",
      "service.AiServiceContext#aiServiceClass",
      "service.AiServiceContext#returnType",
      "service.AiServiceContext#chatModel",
      "service.AiServiceContext#streamingChatModel",
      "service.AiServiceContext#retrievalAugmentor",
      "service.AiServiceContext#toolService",
      "service.tool.ToolService#toolExecutors",
      "service.tool.ToolService#toolSpecifications",
      "service.tool.ToolExecutor#executeAsync");

  private static final String PACKAGE = "dev.langchain4j.";

  @SuppressWarnings("ImmutableEnumChecker") // from Stream.toList
  private final List<String> missing;

  Needs(String... parts) {
    missing = Arrays.stream(parts).filter(part -> !exists(PACKAGE + part)).toList();
  }

  /** Warns once if they are not. */
  public boolean areMet() {
    if (!missing.isEmpty()) {
      Log.SHARED.warnOnce(
          "langchain4j-version",
          "LangChain4j is not traced. Spanwise needs version 1.24 of it, and this one lacks "
              + PACKAGE
              + missing.get(0)
              + ". The application is not affected.");
    }
    return missing.isEmpty();
  }

  private static boolean exists(String part) {
    String[] names = part.split("#", 2);
    try {
      Class<?> type = Class.forName(names[0], false, Needs.class.getClassLoader());
      return names.length == 1
          || Stream.<Member>concat(
                  Arrays.stream(type.getMethods()), Arrays.stream(type.getFields()))
              .anyMatch(member -> member.getName().equals(names[1]));
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }
}
