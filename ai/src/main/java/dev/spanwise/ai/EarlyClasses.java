package dev.spanwise.ai;

import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.capture.Beans;
import dev.spanwise.ai.internal.capture.JsonTrees;
import dev.spanwise.ai.internal.capture.JsonWriter;
import dev.spanwise.ai.internal.policy.AiErrors;
import dev.spanwise.ai.internal.policy.HiddenContent;
import dev.spanwise.ai.internal.values.Reflection;
import dev.spanwise.api.internal.source.FirstUse;

/** Runs this module's static initialisers. {@link FirstUse} finds this class by its name. */
final class EarlyClasses {
  static {
    FirstUse.initialise(
        SpanType.class,
        TypedSpan.class,
        RecordedSpan.class,
        PublicInsides.class,
        HiddenContent.class,
        Subscription.class,
        TracingEventType.class,
        JsonWriter.class,
        JsonTrees.class,
        Beans.class,
        Reflection.class,
        AiErrors.class,
        ModelCall.class,
        TokenCounts.class,
        AgentRun.class,
        Embeddings.class,
        McpToolCall.class,
        ModelChunk.class,
        ModelGeneration.class,
        ModelParameters.class,
        ModelStep.class,
        ProcessorRun.class,
        Retrieval.class,
        ToolCall.class);
    FirstUse.initialise(WorkflowSpan.class.getClasses());
  }

  private EarlyClasses() {}
}
