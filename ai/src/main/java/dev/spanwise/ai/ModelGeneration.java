package dev.spanwise.ai;

import static dev.spanwise.ai.TypedKey.sentAs;

import dev.spanwise.ai.internal.wire.Wire;
import java.time.Duration;
import java.util.List;

/**
 * The attributes of {@link SpanType#MODEL_GENERATION}. Its input and output are best given as text
 * or as {@link ModelMessage}s, which back ends show as a conversation.
 */
public final class ModelGeneration {
  /** The model that was asked for. */
  public static final TypedKey<ModelGeneration, String> MODEL =
      sentAs(Wire.MODEL, "model", String.class);

  /** The provider, such as {@code openai}, {@code anthropic} or {@code aws.bedrock}. */
  public static final TypedKey<ModelGeneration, String> PROVIDER =
      sentAs(Wire.PROVIDER, "provider", String.class);

  /** The request's parameters. A later value replaces all of an earlier one. */
  public static final TypedKey<ModelGeneration, ModelParameters> PARAMETERS =
      sentAs("gen_ai.request.", "parameters", ModelParameters.class);

  /** Whether the reply is streamed. */
  public static final TypedKey<ModelGeneration, Boolean> STREAMING =
      sentAs("gen_ai.request.stream", "streaming", Boolean.class);

  /** The system prompt. It counts as input, so {@code hideInput} hides it. */
  public static final TypedKey<ModelGeneration, String> INSTRUCTIONS =
      sentAs(Wire.INSTRUCTIONS, "instructions", String.class);

  /** The names of the tools that were offered. */
  public static final TypedKey<ModelGeneration, List<String>> AVAILABLE_TOOLS =
      TypedKey.stringListKey("availableTools");

  /** The tokens of this call. Unless it is set, it is the sum of its steps. */
  public static final TypedKey<ModelGeneration, TokenCounts> USAGE =
      sentAs(Wire.CALL_USAGE, "usage", TokenCounts.class);

  /** Why the model stopped, such as {@code stop}, {@code length} or {@code tool_call}. */
  public static final TypedKey<ModelGeneration, String> FINISH_REASON =
      sentAs(Wire.FINISH_REASONS, "finishReason", String.class);

  /** The model that answered. */
  public static final TypedKey<ModelGeneration, String> RESPONSE_MODEL =
      sentAs("gen_ai.response.model", "responseModel", String.class);

  /** The provider's id for the reply. */
  public static final TypedKey<ModelGeneration, String> RESPONSE_ID =
      sentAs("gen_ai.response.id", "responseId", String.class);

  /** The wait for the first chunk. Unless it is set, the first chunk span below sets it. */
  public static final TypedKey<ModelGeneration, Duration> TIME_TO_FIRST_CHUNK =
      sentAs("gen_ai.response.time_to_first_chunk", "timeToFirstChunk", Duration.class);

  /** The provider's host. */
  public static final TypedKey<ModelGeneration, String> SERVER_ADDRESS =
      sentAs("server.address", "serverAddress", String.class);

  /** The provider's port. */
  public static final TypedKey<ModelGeneration, Integer> SERVER_PORT =
      sentAs("server.port", "serverPort", Integer.class);

  private ModelGeneration() {}
}
