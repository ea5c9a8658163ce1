package dev.spanwise.ai;

import static dev.spanwise.ai.SpanType.AGENT_RUN;
import static dev.spanwise.ai.SpanType.GENERIC;
import static dev.spanwise.ai.SpanType.MODEL_GENERATION;
import static dev.spanwise.ai.SpanType.TOOL_CALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.trace.StatusCode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What typed spans gain on Spanwise's own engine. */
class OwnEngineTest {
  @RegisterExtension final Traced traced = new Traced();

  @Test
  void theEnginesSettingsAndRedactionApplyToEventsToo() {
    try (Spanwise unused =
        traced.startEngine(
            Map.of("spanwise.ai.max.items", "1", "spanwise.redact.names", "e-mail"))) {
      TypedSpans.startSpan(
              TOOL_CALL.named("tool").input(List.of(Map.of("userEmail", "ann@example.com"), 2)))
          .end();
    }

    assertThat(traced.story())
        .contains("span_ended tool input=[{userEmail=[REDACTED]}, […1 more items]]");
    assertThat(traced.attributes("execute_tool tool"))
        .containsEntry(
            "gen_ai.tool.call.arguments", "[{\"userEmail\":\"[REDACTED]\"},\"[…1 more items]\"]");
  }

  @Test
  void whatAnUpdateReplacesLeavesTheWire() {
    try (Spanwise unused = traced.startEngine(Map.of())) {
      TypedSpans.startSpan(
              MODEL_GENERATION
                  .named("m")
                  .input("text")
                  .metadata("a", 1)
                  .attribute(ModelGeneration.PARAMETERS, ModelParameters.none().topP(0.9)))
          .end(
              end ->
                  end.input(Map.of("q", 1))
                      .metadata("a", null)
                      .attribute(ModelGeneration.PARAMETERS, ModelParameters.none().seed(7L)));
    }

    assertThat(traced.attributes("chat m"))
        .containsOnlyKeys(
            "spanwise.span.type", "gen_ai.operation.name", "spanwise.input", "gen_ai.request.seed");
  }

  @Test
  void aTraceWideAttributePassesThroughAnInternalSpanWhoseEndLeavesItsParentOpen() {
    try (Spanwise unused = traced.startEngine(Map.of())) {
      var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
      var hidden = agent.createChildSpan(GENERIC.named("hidden").internal());
      Spans.setTraceAttribute("user.id", "u1");
      Spans.runInSpan("SELECT", span -> {});
      hidden.span().setName("renamed").setStatus(StatusCode.ERROR);
      hidden.error(new IOException("the framework's own trouble"));
      assertThat(agent.span().isRecording()).isTrue();
      agent.end();
    }

    assertThat(traced.spans()).hasSize(2);
    assertThat(traced.attributes("SELECT")).containsEntry("user.id", "u1");
    assertThat(traced.span("SELECT").getParentSpanId())
        .isEqualTo(traced.span("invoke_agent agent").getSpanId());
    assertThat(traced.span("invoke_agent agent").getStatus().getStatusCode())
        .isEqualTo(StatusCode.UNSET);
  }
}
