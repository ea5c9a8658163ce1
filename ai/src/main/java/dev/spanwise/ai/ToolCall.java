package dev.spanwise.ai;

import static dev.spanwise.ai.TypedKey.sentAs;

/**
 * The attributes of {@link SpanType#TOOL_CALL}. The span's name is the tool's, its input the
 * arguments and its output the result.
 */
public sealed class ToolCall permits McpToolCall {
  /** The id that the model gave the call. */
  public static final TypedKey<ToolCall, String> CALL_ID =
      sentAs("gen_ai.tool.call.id", "toolCallId", String.class);

  /** {@code function}, {@code extension} or {@code datastore}. */
  public static final TypedKey<ToolCall, String> TOOL_TYPE =
      sentAs("gen_ai.tool.type", "toolType", String.class);

  /** What the tool does, as the model was told. */
  public static final TypedKey<ToolCall, String> DESCRIPTION =
      sentAs("gen_ai.tool.description", "toolDescription", String.class);

  /** Whether the tool did what it was asked. */
  public static final TypedKey<ToolCall, Boolean> SUCCESS = TypedKey.booleanKey("success");

  ToolCall() {}
}
