package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.Retrieval;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import io.micrometer.observation.Observation;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.document.Document;
import org.springframework.ai.vectorstore.SearchRequest;
import org.springframework.ai.vectorstore.observation.VectorStoreObservationContext;

/** One search of a vector store. */
record RetrievalOperation(VectorStoreObservationContext observed, TypedSpan<Retrieval> span)
    implements Operation {
  private record Found(String id, @Nullable Double score, @Nullable String content) {}

  static Operation start(Observation.Context context, Context parent) {
    VectorStoreObservationContext observed = (VectorStoreObservationContext) context;
    SearchRequest search = observed.getQueryRequest();
    TypedSpanOptions<Retrieval> options =
        SpanType.RETRIEVAL
            .named("")
            .attribute(Retrieval.DATA_SOURCE, observed.getCollectionName())
            .attribute(Retrieval.STORE, observed.getDatabaseSystem());
    if (search != null) {
      options =
          options
              .attribute(Retrieval.TOP_K, search.getTopK())
              .input(Lazy.ifCapturing(search::getQuery));
    }
    return new RetrievalOperation(
        observed, TypedSpans.startSpan(options.parentContext(parent).inactive()));
  }

  @Override
  public void stop() {
    Throwable error = observed.getError();
    if (error != null) {
      SeenErrors.fail(span, error);
      return;
    }
    List<Document> documents = Objects.requireNonNullElse(observed.getQueryResponse(), List.of());
    Lazy found =
        Lazy.ifCapturing(
            () ->
                documents.stream()
                    .map(
                        document ->
                            new Found(document.getId(), document.getScore(), document.getText()))
                    .toList());
    span.end(update -> update.attribute(Retrieval.RESULT_COUNT, documents.size()).output(found));
  }
}
