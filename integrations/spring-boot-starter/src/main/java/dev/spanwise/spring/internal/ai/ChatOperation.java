package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import io.micrometer.observation.Observation;
import io.opentelemetry.context.Context;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.observation.ChatModelObservationContext;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;

/** One call to a chat model, retries included. */
final class ChatOperation implements Operation {
  /** Where a run keeps its latest call. */
  record Latest(AtomicReference<ChatOperation> call) {}

  /** Where the advisor that sees a stream's chunks looks for the call that they belong to. */
  record Watched(AtomicReference<ChatOperation> call) {}

  private final ChatModelObservationContext observed;
  private final ModelCall call;
  private final boolean watched;

  /** Spring AI's own sum of a stream leaves cached and reasoning tokens out. */
  private volatile @Nullable TokenCounts streamed;

  private ChatOperation(ChatModelObservationContext observed, ModelCall call, boolean watched) {
    this.observed = observed;
    this.call = call;
    this.watched = watched;
  }

  static Operation start(Observation.Context context, Context parent) {
    ChatModelObservationContext observed = (ChatModelObservationContext) context;
    Prompt prompt = observed.getRequest();
    ChatOptions given = prompt.getOptions();
    TypedSpanOptions<ModelGeneration> options =
        SpanType.MODEL_GENERATION
            .named("")
            .parentContext(parent)
            .attribute(
                ModelGeneration.PROVIDER,
                Providers.name(observed.getOperationMetadata().provider()))
            .attribute(ModelGeneration.STREAMING, observed.isStreaming() ? true : null)
            .attribute(ModelGeneration.AVAILABLE_TOOLS, Messages.toolNames(prompt))
            .input(Lazy.messages(prompt.getInstructions(), Messages::of));
    if (given != null) {
      options =
          options
              .attribute(ModelGeneration.MODEL, given.getModel())
              .attribute(ModelGeneration.PARAMETERS, parameters(given));
    }
    // Only the advisor just above the model's own sees this call's chunks.
    Watched watcher = observed.isStreaming() ? ChunkAdvisor.watcherOf(observed) : null;
    ChatOperation operation = new ChatOperation(observed, new ModelCall(options), watcher != null);
    ChatOperation earlier = watcher == null ? null : watcher.call.getAndSet(operation);
    if (earlier != null) {
      earlier.finish(false);
    }
    Latest latest = AiSpans.above(observed, Latest.class);
    if (latest != null && AiSpans.above(observed, Operation.class) instanceof AgentOperation) {
      latest.call.set(operation);
    }
    return operation;
  }

  private static ModelParameters parameters(ChatOptions given) {
    return ModelParameters.none()
        .stopSequences(given.getStopSequences())
        .maxOutputTokens(given.getMaxTokens())
        .frequencyPenalty(given.getFrequencyPenalty())
        .presencePenalty(given.getPresencePenalty())
        .temperature(given.getTemperature())
        .topK(given.getTopK())
        .topP(given.getTopP());
  }

  @Override
  public TypedSpan<?> span() {
    return call.span();
  }

  /** A watched stream's last chunks may still be on their way to the advisor, which ends it. */
  @Override
  public void stop() {
    if (!watched) {
      finish(false);
    }
  }

  void chunk(ChatResponse chunk) {
    streamed = Providers.latest(streamed, counts(chunk));
    Generation first = chunk.getResult();
    String text = first == null ? null : first.getOutput().getText();
    if (chunk.hasToolCalls()
        || (text != null && !text.isEmpty())
        || Messages.reasoning(first) != null) {
      call.chunk(text);
    }
  }

  @Nullable String textSoFar() {
    return call.textSoFar();
  }

  void finish(boolean cancelled) {
    Throwable error = observed.getError();
    ChatResponse response = observed.getResponse();
    if (error != null) {
      // What a stream has used until it broke is billed all the same.
      call.span()
          .error(
              SeenErrors.seenOn(call.span(), error),
              update -> update.attribute(ModelGeneration.USAGE, streamed).output(call.textSoFar()));
      return;
    }
    call.span()
        .end(
            update -> {
              update.attribute(
                  ModelGeneration.USAGE,
                  response == null ? streamed : Providers.latest(counts(response), streamed));
              if (cancelled || (response == null && observed.isStreaming())) {
                update.cancelled().output(call.textSoFar());
              } else if (response != null) {
                update
                    .attribute(
                        ModelGeneration.RESPONSE_ID,
                        Messages.emptyToNull(response.getMetadata().getId()))
                    .attribute(
                        ModelGeneration.RESPONSE_MODEL,
                        Messages.emptyToNull(response.getMetadata().getModel()))
                    .attribute(
                        ModelGeneration.FINISH_REASON, Messages.finishReason(response.getResult()))
                    .output(Messages.ifCapturing(response));
              }
            });
  }

  private @Nullable TokenCounts counts(ChatResponse response) {
    return Providers.counts(
        observed.getOperationMetadata().provider(), response.getMetadata().getUsage());
  }
}
