package dev.spanwise.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.service.AiServiceContext;
import dev.langchain4j.service.AiServices;

/**
 * Builds LangChain4j AI services whose runs, model calls, tools and retrieval are typed spans.
 *
 * <pre>{@code
 * Assistant assistant = TracedAiServices.builder(Assistant.class)
 *     .chatModel(model)
 *     .tools(new Orders())
 *     .build();
 * }</pre>
 *
 * <p>Prompts and replies are recorded only if {@code
 * OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT} is {@code true}.
 */
public final class TracedAiServices {
  private TracedAiServices() {}

  /** Takes the place of {@link AiServices#builder(Class)}. The agent is named for the interface. */
  public static <T> AiServices<T> builder(Class<T> service) {
    return new TracingBuilder<>(AiServiceContext.create(service));
  }

  /** Returns a model that is traced outside an AI service too. No call is traced twice. */
  public static ChatModel trace(ChatModel model) {
    return model instanceof TracedChatModel
        ? model
        : new TracedChatModel(requireNonNull(model, "model"));
  }

  /** As {@link #trace(ChatModel)}, for a streaming model. */
  public static StreamingChatModel trace(StreamingChatModel model) {
    return model instanceof TracedStreamingModel
        ? model
        : new TracedStreamingModel(requireNonNull(model, "model"));
  }

  /**
   * As {@link #trace(ChatModel)}, for an embedding model that ingests documents or serves a
   * retriever or augmentor of your own.
   */
  public static EmbeddingModel trace(EmbeddingModel model) {
    return model instanceof TracedEmbeddingModel
        ? model
        : new TracedEmbeddingModel(requireNonNull(model, "model"));
  }
}
