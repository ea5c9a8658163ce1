package dev.spanwise.langchain4j.internal.service;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.request.EmbeddingInputType;
import dev.langchain4j.rag.content.retriever.ContentRetriever;
import dev.langchain4j.rag.content.retriever.EmbeddingStoreContentRetriever;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.langchain4j.internal.model.TracedEmbeddingModel;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Reaches the embedding model inside LangChain4j's own retriever. */
final class StockRetriever {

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

  private StockRetriever() {}

  /**
   * Returns a copy of the stock retriever whose model is traced. It has no getters, hence the
   * reflection.
   */
  @SuppressWarnings({"unchecked", "rawtypes"}) // each field goes back to where it came from
  static ContentRetriever traced(ContentRetriever retriever) {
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
          .embeddingModel(
              TracedEmbeddingModel.of(
                  (EmbeddingModel) requireNonNull(fields.get("embeddingModel"))))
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
}
