package dev.spanwise.sentry.internal.spans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.Phase;
import dev.spanwise.sentry.fixtures.WithSentry;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What Sentry gets of the spans that the lifecycle and typed spans really make. */
class OwnSpansTest extends WithSentry {
  private static final Handler USER = Handler.of("/users/{id}");

  private List<String> operations() {
    spanwise.flush();
    return sentry.spans().stream()
        .map(span -> span.get("name").asString() + " = " + attribute(span, "sentry.op"))
        .toList();
  }

  private void request(int status, Runnable handler) {
    Event event = Lifecycle.create().startRequest("GET", "", "/users/7", Context.root());
    event.resolve(USER);
    try (Phase before = event.startInterceptorsBefore()) {
      before.startInterceptor("Auth").end();
    }
    event.startArguments().end();
    try (Phase phase = event.startHandler(USER)) {
      try {
        handler.run();
      } catch (RuntimeException thrown) {
        phase.fail(thrown);
      }
    }
    event.startResponseWrite().end();
    event.end(status);
  }

  @Test
  void aRequestsPhasesHaveTheirOperationsAndKeepTheirNames() {
    start();
    request(200, () -> {});

    assertThat(operations())
        .containsExactly(
            "Interceptor:Auth = middleware",
            "Interceptors:before = middleware",
            "Arguments:resolve = function",
            "Handler:/users/{id} = handler",
            "Response:write = serialize",
            "GET /users/{id} = http.server");
    assertThat(attribute(sentry.span("Handler:/users/{id}"), "sentry.description"))
        .isEqualTo("Handler:/users/{id}");
    assertThat(attribute(sentry.span("GET /users/{id}"), "sentry.segment.name.source"))
        .isEqualTo("route");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "0"})
  void onlyARequestThatFailsIsAnErrorSampledOrNot(String rate) {
    start("SENTRY_TRACES_SAMPLE_RATE=" + rate);
    AtomicReference<String> handlerId = new AtomicReference<>();
    request(404, () -> raise(new IllegalArgumentException("no such user")));
    request(
        500,
        () -> {
          handlerId.set(Spans.current().getSpanContext().getSpanId());
          raise(new IllegalStateException("boom"));
        });
    spanwise.flush();

    assertThat(sentry.events()).hasSize(1);
    JsonNode event = sentry.events().get(0);
    assertThat(event.at("/exception/values/0/value").asString()).isEqualTo("boom");
    assertThat(event.at("/contexts/trace/span_id").asString()).isEqualTo(handlerId.get());
    assertThat(event.get("transaction").asString()).isEqualTo("GET /users/{id}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"spanwise", "moost"})
  void aWorkflowThatFailsWithinARequestIsOneErrorWhateverTheRequestDoes(String prefix) {
    start("SPANWISE_ATTRIBUTE_PREFIX=" + prefix);
    Lifecycle lifecycle = Lifecycle.create();
    Runnable workflow =
        () ->
            lifecycle.inWorkflow(
                "process-order",
                flow -> {
                  flow.runInStep("charge", span -> raise(new IllegalStateException()));
                  return "done";
                });
    request(500, workflow);
    request(200, () -> assertThatThrownBy(workflow::run));

    assertThat(operations()).contains("WF process-order = function", "Handler:charge = handler");
    assertThat(sentry.events())
        .extracting(event -> event.get("transaction").asString())
        .containsExactly("WF process-order", "WF process-order");
  }

  @Test
  void anAgentsSpansAreAiOnlyWhereTheConventionsSaySo() {
    start();
    assertThatThrownBy(
        () ->
            TypedSpans.runInSpan(
                SpanType.AGENT_RUN.named("support"),
                agent -> {
                  TypedSpans.runInSpan(
                      SpanType.MODEL_GENERATION.named("answer"),
                      model -> TypedSpans.startSpan(SpanType.MODEL_STEP.named("step")).end());
                  TypedSpans.startSpan(SpanType.EMBEDDING.named("embed")).end();
                  TypedSpans.runInSpan(
                      SpanType.TOOL_CALL.named("refund"),
                      tool -> raise(new IllegalStateException("https://bob:swordfish@bank/")));
                }));

    assertThat(operations())
        .extracting(line -> line.substring(line.indexOf('=') + 2))
        .containsExactly(
            "function",
            "gen_ai.chat",
            "gen_ai.embeddings",
            "gen_ai.execute_tool",
            "gen_ai.invoke_agent");
    assertThat(sentry.events()).hasSize(1);
    assertThat(sentry.events().get(0).at("/exception/values/0/stacktrace/frames")).isNotEmpty();
    assertThat(sentry.requests).noneMatch(request -> request.text().contains("swordfish"));
  }

  @Test
  void aWorkflowAndARetrievalDoNotPassForModelCalls() {
    start();
    TypedSpans.runInSpan(
        SpanType.WORKFLOW_RUN.named("refund"),
        run -> TypedSpans.startSpan(SpanType.RETRIEVAL.named("policies")).end());
    spanwise.flush();

    assertThat(sentry.spans())
        .allSatisfy(span -> assertThat(attribute(span, "sentry.op")).isEqualTo("function"))
        .allSatisfy(span -> assertThat(attribute(span, "gen_ai.operation.name")).isNull())
        .extracting(span -> attribute(span, "spanwise.operation.name"))
        .containsExactly("retrieval", "invoke_workflow");
  }
}
