package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.Embeddings;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import io.micrometer.observation.Observation;
import io.opentelemetry.context.Context;
import java.util.List;
import org.springframework.ai.embedding.EmbeddingOptions;
import org.springframework.ai.embedding.EmbeddingResponse;
import org.springframework.ai.embedding.observation.EmbeddingModelObservationContext;

/** One call to an embedding model. */
record EmbeddingOperation(EmbeddingModelObservationContext observed, TypedSpan<Embeddings> span)
    implements Operation {

  static Operation start(Observation.Context context, Context parent) {
    EmbeddingModelObservationContext observed = (EmbeddingModelObservationContext) context;
    EmbeddingOptions given = observed.getRequest().getOptions();
    List<String> texts = observed.getRequest().getInstructions();
    TypedSpanOptions<Embeddings> options =
        SpanType.EMBEDDING
            .named("")
            .attribute(Embeddings.MODEL, given == null ? null : given.getModel())
            .attribute(
                Embeddings.PROVIDER, Providers.name(observed.getOperationMetadata().provider()))
            .attribute(Embeddings.INPUT_COUNT, texts.size())
            .input(Lazy.ifCapturing(() -> texts));
    return new EmbeddingOperation(
        observed, TypedSpans.startSpan(options.parentContext(parent).inactive()));
  }

  @Override
  public void stop() {
    Throwable error = observed.getError();
    EmbeddingResponse response = observed.getResponse();
    if (error != null) {
      SeenErrors.fail(span, error);
    } else if (response == null || response.getResults().isEmpty()) {
      span.end();
    } else {
      // An embedding has no output tokens, for which Spring AI says 0.
      TokenCounts counts =
          TokenCounts.of(response.getMetadata().getUsage().getPromptTokens(), null);
      span.end(
          update ->
              update
                  .attribute(Embeddings.USAGE, ModelCall.known(counts))
                  .attribute(Embeddings.DIMENSIONS, response.getResult().getOutput().length));
    }
  }
}
