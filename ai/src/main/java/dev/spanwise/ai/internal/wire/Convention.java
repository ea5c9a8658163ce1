package dev.spanwise.ai.internal.wire;

import dev.spanwise.ai.Embeddings;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.Retrieval;
import dev.spanwise.ai.TypedKey;
import io.opentelemetry.api.trace.SpanKind;
import org.jspecify.annotations.Nullable;

/** The operation of the GenAI semantic conventions that a span type is sent as. */
public enum Convention {
  NONE("", "", SpanKind.INTERNAL, null),
  INVOKE_AGENT("invoke_agent", "invoke_agent", SpanKind.INTERNAL, "gen_ai.agent.name"),
  INVOKE_WORKFLOW("invoke_workflow", "invoke_workflow", SpanKind.INTERNAL, "gen_ai.workflow.name"),
  EXECUTE_TOOL("execute_tool", "execute_tool", SpanKind.INTERNAL, "gen_ai.tool.name"),
  MCP_TOOL("execute_tool", "tools/call", SpanKind.CLIENT, "gen_ai.tool.name"),
  CHAT("chat", "chat", SpanKind.CLIENT, null),
  EMBEDDINGS("embeddings", "embeddings", SpanKind.CLIENT, null),
  RETRIEVAL("retrieval", "retrieval", SpanKind.INTERNAL, null);

  final String operation;

  /** The first word of the span's name. */
  final String verb;

  final SpanKind kind;

  /** The attribute that holds the typed span's own name, if the conventions have one. */
  final @Nullable String nameKey;

  Convention(String operation, String verb, SpanKind kind, @Nullable String nameKey) {
    this.operation = operation;
    this.verb = verb;
    this.kind = kind;
    this.nameKey = nameKey;
  }

  /** Returns the attribute whose value follows the verb in place of the span's own name. */
  @Nullable TypedKey<?, String> subject() {
    return switch (this) {
      case CHAT -> ModelGeneration.MODEL;
      case EMBEDDINGS -> Embeddings.MODEL;
      case RETRIEVAL -> Retrieval.DATA_SOURCE;
      default -> null;
    };
  }
}
