package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.ToolCall;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.ai.internal.values.RawJson;
import io.micrometer.observation.Observation;
import io.opentelemetry.context.Context;
import org.springframework.ai.tool.observation.ToolCallingObservationContext;

/** One call to a tool. */
record ToolOperation(ToolCallingObservationContext observed, TypedSpan<ToolCall> span)
    implements Operation {

  static Operation start(Observation.Context context, Context parent) {
    ToolCallingObservationContext observed = (ToolCallingObservationContext) context;
    return new ToolOperation(
        observed,
        TypedSpans.startSpan(
            SpanType.TOOL_CALL
                .named(observed.getToolDefinition().name())
                .parentContext(parent)
                .inactive()
                .attribute(ToolCall.CALL_ID, Messages.emptyToNull(observed.getToolCallId()))
                .attribute(ToolCall.TOOL_TYPE, Messages.emptyToNull(observed.getToolType()))
                .attribute(ToolCall.DESCRIPTION, observed.getToolDefinition().description())
                .input(Lazy.ifCapturing(() -> RawJson.of(observed.getToolCallArguments())))));
  }

  @Override
  public void stop() {
    Throwable error = observed.getError();
    if (error != null && span.getErrorInfo() == null) {
      SeenErrors.fail(span, error);
    } else {
      span.end(
          update ->
              update.output(Lazy.ifCapturing(() -> RawJson.of(observed.getToolCallResult()))));
    }
  }
}
