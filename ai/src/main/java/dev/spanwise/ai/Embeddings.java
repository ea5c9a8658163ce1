package dev.spanwise.ai;

import static dev.spanwise.ai.TypedKey.sentAs;

import dev.spanwise.ai.internal.wire.Wire;

/** The attributes of {@link SpanType#EMBEDDING}. */
public final class Embeddings {
  /** The model that was asked for. */
  public static final TypedKey<Embeddings, String> MODEL =
      sentAs(Wire.MODEL, "model", String.class);

  /** The provider, such as {@code openai}. */
  public static final TypedKey<Embeddings, String> PROVIDER =
      sentAs(Wire.PROVIDER, "provider", String.class);

  /** The length of each vector. */
  public static final TypedKey<Embeddings, Integer> DIMENSIONS =
      sentAs("gen_ai.embeddings.dimension.count", "dimensions", Integer.class);

  /** How many inputs were embedded. */
  public static final TypedKey<Embeddings, Integer> INPUT_COUNT = TypedKey.intKey("inputCount");

  /** The tokens of this call. */
  public static final TypedKey<Embeddings, TokenCounts> USAGE =
      sentAs(Wire.CALL_USAGE, "usage", TokenCounts.class);

  private Embeddings() {}
}
