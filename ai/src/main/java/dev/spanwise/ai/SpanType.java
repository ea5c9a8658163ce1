package dev.spanwise.ai;

import dev.spanwise.ai.internal.wire.Convention;
import dev.spanwise.api.internal.support.BadArguments;

/**
 * What a typed span stands for. The type decides, at compile time, which attributes the span takes.
 *
 * @param <T> the class that holds this type's {@link TypedKey}s
 */
public final class SpanType<T> {
  /** One run of an agent, from question to answer: {@code invoke_agent {name}}. */
  public static final SpanType<AgentRun> AGENT_RUN =
      new SpanType<>("agent_run", Convention.INVOKE_AGENT);

  /** One call to a model: {@code chat {model}}. */
  public static final SpanType<ModelGeneration> MODEL_GENERATION =
      new SpanType<>("model_generation", Convention.CHAT);

  /** One round within a generation. */
  public static final SpanType<ModelStep> MODEL_STEP = of("model_step");

  /** One piece of a streamed reply, usually an event span. */
  public static final SpanType<ModelChunk> MODEL_CHUNK = of("model_chunk");

  /** One call to a tool: {@code execute_tool {name}}. */
  public static final SpanType<ToolCall> TOOL_CALL =
      new SpanType<>("tool_call", Convention.EXECUTE_TOOL);

  /** One call to a tool on an MCP server: {@code tools/call {name}}. */
  public static final SpanType<McpToolCall> MCP_TOOL_CALL =
      new SpanType<>("mcp_tool_call", Convention.MCP_TOOL);

  /** One run of something that checks or rewrites messages, such as a guardrail. */
  public static final SpanType<ProcessorRun> PROCESSOR_RUN = of("processor_run");

  /** One call to an embedding model: {@code embeddings {model}}. */
  public static final SpanType<Embeddings> EMBEDDING =
      new SpanType<>("embedding", Convention.EMBEDDINGS);

  /** One search for documents: {@code retrieval {data source}}. */
  public static final SpanType<Retrieval> RETRIEVAL =
      new SpanType<>("retrieval", Convention.RETRIEVAL);

  /** One run of a workflow: {@code invoke_workflow {name}}. */
  public static final SpanType<WorkflowSpan.Run> WORKFLOW_RUN =
      new SpanType<>("workflow_run", Convention.INVOKE_WORKFLOW);

  /** One step of a workflow. */
  public static final SpanType<WorkflowSpan.Step> WORKFLOW_STEP = of("workflow_step");

  /** A choice among branches. */
  public static final SpanType<WorkflowSpan.Conditional> WORKFLOW_CONDITIONAL =
      of("workflow_conditional");

  /** The test of one branch's condition. */
  public static final SpanType<WorkflowSpan.ConditionalEval> WORKFLOW_CONDITIONAL_EVAL =
      of("workflow_conditional_eval");

  /** Branches that run at once. */
  public static final SpanType<WorkflowSpan.Parallel> WORKFLOW_PARALLEL = of("workflow_parallel");

  /** A loop. */
  public static final SpanType<WorkflowSpan.Loop> WORKFLOW_LOOP = of("workflow_loop");

  /** A pause. */
  public static final SpanType<WorkflowSpan.Sleep> WORKFLOW_SLEEP = of("workflow_sleep");

  /** A wait for an outside event. */
  public static final SpanType<WorkflowSpan.WaitEvent> WORKFLOW_WAIT_EVENT =
      of("workflow_wait_event");

  /** Anything else. It has input, output and metadata, but no attributes. */
  public static final SpanType<Void> GENERIC = of("generic");

  private final String name;
  private final Convention convention;

  private SpanType(String name, Convention convention) {
    this.name = name;
    this.convention = convention;
  }

  /**
   * Returns a type of your own. Keep it in a constant, beside its keys.
   *
   * <pre>{@code
   * final class Guardrail {
   *   static final SpanType<Guardrail> TYPE = SpanType.of("guardrail");
   *   static final TypedKey<Guardrail, String> POLICY = TypedKey.stringKey("policy");
   * }
   * }</pre>
   *
   * <p>A blank name is logged, and gives the type {@code generic}.
   */
  public static <T> SpanType<T> of(String name) {
    return new SpanType<>(BadArguments.nameOr("generic", name, "SpanType.of"), Convention.NONE);
  }

  /** Returns options for an active span of this type, whose parent is the active span. */
  public TypedSpanOptions<T> named(String spanName) {
    return new TypedSpanOptions<>(this, spanName);
  }

  /** Returns the value of {@code spanwise.span.type}, such as {@code agent_run}. */
  public String getName() {
    return name;
  }

  Convention convention() {
    return convention;
  }

  @Override
  public String toString() {
    return name;
  }
}
