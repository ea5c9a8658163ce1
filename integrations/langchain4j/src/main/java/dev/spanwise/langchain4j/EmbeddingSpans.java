package dev.spanwise.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.listener.EmbeddingModelErrorContext;
import dev.langchain4j.model.embedding.listener.EmbeddingModelListener;
import dev.langchain4j.model.embedding.listener.EmbeddingModelRequestContext;
import dev.langchain4j.model.embedding.listener.EmbeddingModelResponseContext;
import dev.langchain4j.model.embedding.request.EmbeddingInputType;
import dev.langchain4j.rag.content.retriever.ContentRetriever;
import dev.langchain4j.rag.content.retriever.EmbeddingStoreContentRetriever;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.spanwise.ai.Embeddings;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.Lazy;
import dev.spanwise.api.internal.Log;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;

/** Gives each call to an embedding model a span. */
final class EmbeddingSpans implements EmbeddingModelListener {
  private static final EmbeddingSpans LISTENER = new EmbeddingSpans();

  /**
   * All that makes up the stock retriever, in the version that a copy is known to be faithful for.
   */
  private static final Set<String> RETRIEVER_FIELDS =
      Set.of(
          "embeddingStore",
          "embeddingModel",
          "maxResultsProvider",
          "minScoreProvider",
          "filterProvider",
          "embeddingInputType",
          "displayName",
          "offloadBlocking");

  /** The wrappers made so far, which are of a class that LangChain4j keeps to itself. */
  private static final Set<EmbeddingModel> TRACED =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private EmbeddingSpans() {}

  static EmbeddingModel around(EmbeddingModel model) {
    if (TRACED.contains(model)) {
      return model;
    }
    EmbeddingModel traced = model.addListener(LISTENER);
    TRACED.add(traced);
    return traced;
  }

  /**
   * Returns a copy of the stock retriever whose model is traced. It has no getters, hence the
   * reflection.
   */
  @SuppressWarnings({"unchecked", "rawtypes"}) // each field goes back to where it came from
  static ContentRetriever within(ContentRetriever retriever) {
    if (retriever == null || retriever.getClass() != EmbeddingStoreContentRetriever.class) {
      return retriever;
    }
    try {
      Map<String, Object> fields = new HashMap<>();
      for (Field field : EmbeddingStoreContentRetriever.class.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          fields.put(field.getName(), field.get(retriever));
        }
      }
      if (!fields.keySet().equals(RETRIEVER_FIELDS)) {
        throw new NoSuchFieldException(
            "This version's retriever has the fields " + fields.keySet());
      }
      return EmbeddingStoreContentRetriever.builder()
          .embeddingModel(around((EmbeddingModel) requireNonNull(fields.get("embeddingModel"))))
          .embeddingStore((EmbeddingStore) fields.get("embeddingStore"))
          .dynamicMaxResults((Function) fields.get("maxResultsProvider"))
          .dynamicMinScore((Function) fields.get("minScoreProvider"))
          .dynamicFilter((Function) fields.get("filterProvider"))
          .embeddingInputType((EmbeddingInputType) fields.get("embeddingInputType"))
          .displayName((String) fields.get("displayName"))
          .offloadBlocking(Boolean.TRUE.equals(fields.get("offloadBlocking")))
          .build();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError fault) {
      Log.SHARED.contained(
          "Finding a retriever's embedding model (pass the model through TracedAiServices.trace)",
          fault);
      return retriever;
    }
  }

  @Override
  public void onRequest(EmbeddingModelRequestContext request) {
    List<TextSegment> texts = request.textSegments();
    // A model that was given this listener twice shares these attributes between the two.
    request
        .attributes()
        .computeIfAbsent(
            this,
            unused ->
                TypedSpans.startSpan(
                    SpanType.EMBEDDING
                        .named("")
                        .parentContext(Invocation.parentFor(request.invocationId()))
                        .inactive()
                        .attribute(Embeddings.MODEL, request.embeddingModel().modelName())
                        .attribute(
                            Embeddings.PROVIDER, ChatCall.providerName(request.modelProvider()))
                        .attribute(Embeddings.INPUT_COUNT, texts.size())
                        .input(
                            Lazy.ifCapturing(
                                () -> texts.stream().map(TextSegment::text).toList()))));
  }

  @Override
  public void onResponse(EmbeddingModelResponseContext response) {
    spanOf(response.attributes())
        .ifPresent(
            span ->
                span.end(
                    update -> {
                      List<Embedding> vectors = response.response().content();
                      update
                          .attribute(
                              Embeddings.USAGE, ChatCall.counts(response.response().tokenUsage()))
                          .attribute(
                              Embeddings.DIMENSIONS,
                              vectors.isEmpty() ? null : vectors.get(0).dimension());
                    }));
  }

  @Override
  public void onError(EmbeddingModelErrorContext error) {
    spanOf(error.attributes()).ifPresent(span -> span.error(error.error()));
  }

  @SuppressWarnings("unchecked") // put there by onRequest
  private Optional<TypedSpan<Embeddings>> spanOf(Map<Object, Object> attributes) {
    return Optional.ofNullable((TypedSpan<Embeddings>) attributes.get(this));
  }
}
