package dev.spanwise.ai;

/** The attributes of {@link SpanType#MODEL_CHUNK}. */
public final class ModelChunk {
  /** What the chunk holds, such as {@code text}, {@code reasoning} or {@code tool_call}. */
  public static final TypedKey<ModelChunk, String> CHUNK_TYPE = TypedKey.stringKey("chunkType");

  /** The chunk's place in its stream, from 0. */
  public static final TypedKey<ModelChunk, Integer> SEQUENCE_NUMBER =
      TypedKey.intKey("sequenceNumber");

  private ModelChunk() {}
}
