package dev.spanwise.lifecycle;

import static dev.spanwise.lifecycle.SmallFramework.handler;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.api.SpanConsumer;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkflowTest extends OnStockSdk {
  static class OrderFlow {
    void processOrder() {}

    void validate() {}

    @IgnoreSpans
    void poll() {}
  }

  @Test
  void stepsOfAFrameworkStandFlatAndLeaveTheRootAlone() {
    Handler entry = handler("process-order", OrderFlow.class, "processOrder");
    Event event = lifecycle.startEvent("WF", Context.root());
    event.resolve(entry);
    event.startHandler(entry).end();
    for (String step : List.of("validate", "charge")) {
      event.startArguments().end();
      event.startStep(handler(step, OrderFlow.class, "validate")).end();
    }
    event
        .startStep(handler("poll", OrderFlow.class, "poll"))
        .inPhase(span -> Spans.inSpan("query", query -> ""));
    event.end();

    assertThat(tree())
        .isEqualTo(
            """
            WF process-order
              Handler:process-order
              Arguments:resolve
              Handler:validate
              Arguments:resolve
              Handler:charge
            """);
    assertThat(attributes("WF process-order")).containsEntry("spanwise.handler", "processOrder");
    assertThat(series())
        .containsExactly("{route=process-order, spanwise.event_type=WF, spanwise.is_error=0} x1");
  }

  @Test
  void stepsNestAndRunOnAnyThread() {
    int total =
        lifecycle.inWorkflow(
            "order",
            flow -> {
              flow.runInStep("outer", outer -> flow.runInStep("inner", inner -> {}));
              return CompletableFuture.supplyAsync(
                      () -> flow.inStep("price", span -> Spans.inSpan("query", query -> 42)))
                  .join();
            });

    assertThat(total).isEqualTo(42);
    assertThat(tree())
        .isEqualTo(
            """
            WF order
              Handler:outer
                Handler:inner
              Handler:price
                query
            """);
  }

  @Test
  void failedStepFailsTheRootUnlessItIsCaught() {
    IOException declined = new IOException("declined");
    SpanConsumer<IOException> charge =
        span -> {
          throw declined;
        };
    WorkflowFunction<String, IOException> plain =
        flow -> {
          flow.runInStep("charge", charge);
          return "";
        };
    assertThatThrownBy(() -> lifecycle.inWorkflow("plain", plain)).isSameAs(declined);
    lifecycle.inWorkflow("careful", flow -> assertThatThrownBy(() -> plain.apply(flow)));

    assertThat(tree())
        .isEqualTo(
            """
            WF plain ERROR
              Handler:charge ERROR +exception
            WF careful
              Handler:charge ERROR +exception
            """);
    assertThat(series())
        .containsExactlyInAnyOrder(
            "{route=plain, spanwise.event_type=WF, spanwise.is_error=1} x1",
            "{route=careful, spanwise.event_type=WF, spanwise.is_error=0} x1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "\uFEFF%s\r\n", "\"%s\"", "%s vendor=a"})
  void resumedWorkflowContinuesTheSuspendedSpan(String storedAs) {
    String state =
        lifecycle.inWorkflow("refund", flow -> flow.inStep("ask", span -> flow.suspend()));
    assertThat(tree()).isEqualTo("WF refund\n  Handler:ask\n");
    SpanData suspended = span("WF refund");
    exporter.reset();

    Spans.inSpan(
        "POST /approve",
        request ->
            lifecycle.resumeWorkflow(
                "refund", storedAs.formatted(state), flow -> flow.inStep("pay", span -> "")));

    SpanData resumed = span("WF refund");
    assertThat(resumed.getTraceId()).isEqualTo(suspended.getTraceId());
    assertThat(resumed.getParentSpanId()).isEqualTo(suspended.getSpanId());
    assertThat(resumed.getLinks().get(0).getSpanContext())
        .isEqualTo(span("POST /approve").getSpanContext());
    assertThat(span("Handler:pay").getParentSpanId()).isEqualTo(resumed.getSpanId());
    assertThat(Trees.attributesOf(suspended)).containsEntry("spanwise.suspended", true);
  }

  @ParameterizedTest
  @NullAndEmptySource
  @ValueSource(strings = {"00-xyz", "{\"step\":2}"})
  void unreadableStateStillRunsTheWorkflow(String state) {
    String result =
        lifecycle.resumeWorkflow("refund", state, flow -> flow.inStep("pay", span -> "paid"));

    assertThat(result).isEqualTo("paid");
    assertThat(tree()).isEqualTo("WF refund\n  Handler:pay\n");
  }

  /** Exits within a step, on an engine that prints each span as it ends. */
  static final class Exiting {
    public static void main(String[] args) {
      SpanProcessor printer =
          new SpanProcessor() {
            @Override
            public void onStart(Context parent, ReadWriteSpan span) {}

            @Override
            public boolean isStartRequired() {
              return false;
            }

            @Override
            public void onEnd(ReadableSpan span) {
              System.out.print(Trees.draw(List.of(span.toSpanData())));
            }

            @Override
            public boolean isEndRequired() {
              return true;
            }
          };
      Spans.install(
          OpenTelemetrySdk.builder()
              .setTracerProvider(SdkTracerProvider.builder().addSpanProcessor(printer).build())
              .build());
      Lifecycle.create()
          .runInWorkflow("import", flow -> flow.runInStep("read", span -> System.exit(3)));
    }
  }

  @Test
  void exitEndsOpenSpansOnAnotherEngineToo() throws Exception {
    try (Receiver unused = new Receiver();
        ChildJvm flow = new ChildJvm(unused, Map.of(), Exiting.class.getName())) {
      assertThat(flow.awaitExit()).isEqualTo(3);
      assertThat(flow.output()).isEqualTo("Handler:read unfinished\nWF import unfinished\n");
    }
  }

  @Test
  void closingAnEventEndsItOnce() {
    try (Event event = lifecycle.startEvent("QUEUE", Context.root())) {
      event.resolve(Handler.of("mail"));
      event.startHandler(Handler.of("mail")).runInPhase(span -> span.setAttribute("sent", true));
    }

    assertThat(tree()).isEqualTo("QUEUE mail\n  Handler:mail\n");
    assertThat(attributes("Handler:mail")).containsEntry("sent", true);
    assertThat(series()).hasSize(1);
  }
}
