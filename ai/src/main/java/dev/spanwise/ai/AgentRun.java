package dev.spanwise.ai;

import static dev.spanwise.ai.TypedKey.sentAs;

import dev.spanwise.ai.internal.wire.Wire;
import java.util.List;

/** The attributes of {@link SpanType#AGENT_RUN}. The span's name is the agent's. */
public final class AgentRun {
  /** The agent's id, where it has one beside its name. */
  public static final TypedKey<AgentRun, String> AGENT_ID =
      sentAs("gen_ai.agent.id", "agentId", String.class);

  /** What the agent is for. */
  public static final TypedKey<AgentRun, String> DESCRIPTION =
      sentAs("gen_ai.agent.description", "description", String.class);

  /** The conversation. It is also sent on the model and tool calls that start below this span. */
  public static final TypedKey<AgentRun, String> CONVERSATION_ID =
      sentAs(Wire.CONVERSATION_ID, "conversationId", String.class);

  /** The system prompt. It counts as input, so {@code hideInput} hides it. */
  public static final TypedKey<AgentRun, String> INSTRUCTIONS =
      sentAs(Wire.INSTRUCTIONS, "instructions", String.class);

  /** The model, if the agent has only one. */
  public static final TypedKey<AgentRun, String> MODEL = sentAs(Wire.MODEL, "model", String.class);

  /** The model's provider, such as {@code openai}. */
  public static final TypedKey<AgentRun, String> PROVIDER =
      sentAs(Wire.PROVIDER, "provider", String.class);

  /** The names of the tools that the agent may call. */
  public static final TypedKey<AgentRun, List<String>> AVAILABLE_TOOLS =
      TypedKey.stringListKey("availableTools");

  /** The most rounds that the agent may take. */
  public static final TypedKey<AgentRun, Integer> MAX_STEPS = TypedKey.intKey("maxSteps");

  /** The tokens of the whole run. Unless it is set, it is the sum of the model calls below. */
  public static final TypedKey<AgentRun, TokenCounts> USAGE =
      sentAs(Wire.TOTAL_USAGE, "usage", TokenCounts.class);

  private AgentRun() {}
}
