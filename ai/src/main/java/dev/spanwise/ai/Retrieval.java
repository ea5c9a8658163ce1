package dev.spanwise.ai;

import static dev.spanwise.ai.TypedKey.sentAs;

/**
 * The attributes of {@link SpanType#RETRIEVAL}. Its input is best given as the query's text, and
 * its output as a list of documents, each with an {@code id} and a {@code score}.
 */
public final class Retrieval {
  /** The index, collection or knowledge base. */
  public static final TypedKey<Retrieval, String> DATA_SOURCE =
      sentAs("gen_ai.data_source.id", "dataSource", String.class);

  /** The kind of store, such as {@code pgvector}. */
  public static final TypedKey<Retrieval, String> STORE = TypedKey.stringKey("store");

  /** How many documents were asked for. */
  public static final TypedKey<Retrieval, Integer> TOP_K =
      sentAs("gen_ai.retrieval.top_k", "topK", Integer.class);

  /** How many documents were found. */
  public static final TypedKey<Retrieval, Integer> RESULT_COUNT = TypedKey.intKey("resultCount");

  private Retrieval() {}
}
