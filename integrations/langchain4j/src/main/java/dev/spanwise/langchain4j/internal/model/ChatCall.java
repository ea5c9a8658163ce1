package dev.spanwise.langchain4j.internal.model;

import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.langchain4j.internal.support.Invocation;
import dev.spanwise.langchain4j.internal.support.Messages;
import dev.spanwise.langchain4j.internal.support.Work;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call to a chat model: its span, and the context that it was made in. */
public record ChatCall(ModelCall model, Context parent) {
  private static final ContextKey<ModelCall> SENDING =
      ContextKey.named("spanwise-langchain4j-sending");

  /** Returns whether a traced model is passing its request on, as a router or a decorator does. */
  static boolean isInsideCall() {
    ModelCall outer = Context.current().get(SENDING);
    return outer != null && outer.span().getEndTime() == null;
  }

  /**
   * Starts a call's span, and never throws: a model's own description of itself may be null or
   * fail.
   */
  static ChatCall start(
      @Nullable UUID invocationId,
      Supplier<ChatRequest> asked,
      Supplier<ChatRequestParameters> defaults,
      Supplier<ModelProvider> provider,
      boolean streaming) {
    Context parent = Invocation.parentFor(invocationId);
    TypedSpanOptions<ModelGeneration> options =
        SpanType.MODEL_GENERATION
            .named("")
            .parentContext(parent)
            .attribute(ModelGeneration.STREAMING, streaming ? true : null);
    try {
      ChatRequest request = asked.get();
      options =
          options
              .input(Lazy.messages(request.messages(), Messages::of))
              .attribute(ModelGeneration.PROVIDER, providerName(provider.get()));
      ChatRequestParameters given = defaults.get().overrideWith(request.parameters());
      options =
          options
              .attribute(ModelGeneration.MODEL, given.modelName())
              .attribute(ModelGeneration.AVAILABLE_TOOLS, names(given.toolSpecifications()))
              .attribute(
                  ModelGeneration.PARAMETERS,
                  ModelParameters.none()
                      .maxOutputTokens(given.maxOutputTokens())
                      .temperature(given.temperature())
                      .topP(given.topP())
                      .topK(given.topK())
                      .presencePenalty(given.presencePenalty())
                      .frequencyPenalty(given.frequencyPenalty())
                      .stopSequences(given.stopSequences()));
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Describing a LangChain4j request", fault);
    }
    ModelCall call = new ModelCall(options);
    Invocation invocation = Invocation.find(invocationId);
    if (invocation != null) {
      invocation.calling(call);
    }
    return new ChatCall(call, parent);
  }

  /** Sends the request with the span active, so that an HTTP client's span is its child. */
  <R> R send(Supplier<R> work) {
    return Work.within(parent.with(model.span()).with(SENDING, model), work, model::fail);
  }

  void run(Runnable work) {
    send(
        () -> {
          work.run();
          return work;
        });
  }

  /** Runs the application's callback where the call was made, whichever thread brings it. */
  void deliver(Runnable callback) {
    Scope scope = Contexts.enterBoundary(parent);
    try {
      callback.run();
    } finally {
      scope.close();
    }
  }

  void complete(ChatResponse response) {
    model
        .span()
        .end(
            update -> {
              String reason = ModelCall.finishReason(response.finishReason());
              update
                  .attribute(ModelGeneration.RESPONSE_ID, response.id())
                  .attribute(ModelGeneration.RESPONSE_MODEL, response.modelName())
                  .attribute(ModelGeneration.FINISH_REASON, reason)
                  .attribute(ModelGeneration.USAGE, Usages.counts(response.tokenUsage()))
                  .output(
                      Lazy.ifCapturing(
                          () -> Messages.of(response.aiMessage()).finishReason(reason)));
            });
  }

  /** Ends a call that shows only the text of its reply. */
  void completeWithText(@Nullable String text) {
    model.span().end(update -> update.output(Lazy.ifCapturing(() -> text)));
  }

  static Supplier<ChatRequest> asking(String text) {
    return () -> ChatRequest.builder().messages(UserMessage.from(text)).build();
  }

  static Supplier<ChatRequest> asking(ChatMessage[] messages) {
    return () -> ChatRequest.builder().messages(messages).build();
  }

  static Supplier<ChatRequest> asking(List<ChatMessage> messages) {
    return () -> ChatRequest.builder().messages(messages).build();
  }

  public static @Nullable List<String> names(@Nullable List<ToolSpecification> tools) {
    return tools == null || tools.isEmpty()
        ? null
        : tools.stream().map(ToolSpecification::name).toList();
  }

  public static String providerName(@Nullable ModelProvider provider) {
    String name = provider == null ? "OTHER" : provider.name();
    return switch (name) {
      case "OPEN_AI" -> "openai";
      case "AMAZON_BEDROCK" -> "aws.bedrock";
      case "AZURE_OPEN_AI" -> "azure.ai.openai";
      case "GOOGLE_AI_GEMINI" -> "gcp.gemini";
      case "GOOGLE_GENAI" -> "gcp.gen_ai";
      case "GOOGLE_VERTEX_AI_GEMINI", "GOOGLE_VERTEX_AI_ANTHROPIC" -> "gcp.vertex_ai";
      case "WATSONX" -> "ibm.watsonx.ai";
      default -> name.toLowerCase(Locale.ROOT);
    };
  }
}
