package dev.spanwise.langchain4j;

import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.service.AiServices;
import dev.spanwise.ai.internal.policy.AiErrors;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.langchain4j.internal.model.TracedChatModel;
import dev.spanwise.langchain4j.internal.model.TracedEmbeddingModel;
import dev.spanwise.langchain4j.internal.model.TracedStreamingModel;
import dev.spanwise.langchain4j.internal.service.TracingBuilder;
import dev.spanwise.langchain4j.internal.support.Needs;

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
 * OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT} is {@code true}. Beside a version of
 * LangChain4j that it does not support, each method warns once and returns the untraced object.
 */
public final class TracedAiServices {
  // No wrapper's type stands in this class: verifying it would load what an older version lacks.

  static {
    AiErrors.watch();
  }

  private TracedAiServices() {}

  /**
   * Takes the place of {@link AiServices#builder(Class)}. The agent is named for the interface. For
   * null, the builder is one that LangChain4j refuses to build.
   */
  @SuppressWarnings("unchecked") // such a builder never returns a service
  public static <T> AiServices<T> builder(Class<T> service) {
    if (service == null) {
      Log.SHARED.warnOnce("langchain4j-null", "TracedAiServices.builder was given no interface.");
      return AiServices.builder((Class<T>) Void.class);
    }
    return Needs.MODELS.areMet() && Needs.SERVICES.areMet()
        ? TracingBuilder.of(service)
        : AiServices.builder(service);
  }

  /**
   * Returns a model that is traced outside an AI service too, or null for null. No call is traced
   * twice.
   */
  public static ChatModel trace(ChatModel model) {
    return model != null && Needs.MODELS.areMet() ? TracedChatModel.of(model) : model;
  }

  /** As {@link #trace(ChatModel)}, for a streaming model. */
  public static StreamingChatModel trace(StreamingChatModel model) {
    return model != null && Needs.MODELS.areMet() ? TracedStreamingModel.of(model) : model;
  }

  /**
   * As {@link #trace(ChatModel)}, for an embedding model that ingests documents or serves a
   * retriever or augmentor of your own.
   */
  public static EmbeddingModel trace(EmbeddingModel model) {
    return model != null && Needs.MODELS.areMet() ? TracedEmbeddingModel.of(model) : model;
  }
}
