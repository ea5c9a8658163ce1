package dev.spanwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Engines start and close in any order. */
class EngineOrderTest {
  private record Running(Spanwise spanwise, Tracer tracer, List<SpanData> exported) {
    List<String> takeNames() {
      spanwise.flush();
      List<String> names = exported.stream().map(SpanData::getName).toList();
      exported.clear();
      return names;
    }
  }

  private final List<Running> open = new ArrayList<>();

  @BeforeEach
  @AfterEach
  void closeAll() {
    open.forEach(engine -> engine.spanwise.close());
    GlobalOpenTelemetry.resetForTest();
  }

  private Running start(String propagators) {
    List<SpanData> exported = new CopyOnWriteArrayList<>();
    Spanwise spanwise =
        Exporters.builder(exported).setting("OTEL_PROPAGATORS", propagators).start();
    open.add(new Running(spanwise, spanwise.getTracer("own"), exported));
    return open.get(open.size() - 1);
  }

  private static boolean records(Tracer tracer, String name) {
    Span span = tracer.spanBuilder(name).startSpan();
    boolean records = span.isRecording();
    span.end();
    return records;
  }

  @Test
  void theFacadeReachesATraceOfAnOlderEngine() {
    Running older = start("tracecontext");
    start("tracecontext");
    Span request = older.tracer.spanBuilder("request").startSpan();
    try (Scope itself = request.makeCurrent()) {
      Spans.setTraceAttribute("under the span", 1);
    }
    try (Scope wrapper = Span.wrap(request.getSpanContext()).makeCurrent()) {
      Spans.setTraceAttribute("under a wrapper", 2);
    }
    request.end();
    older.spanwise.flush();

    assertThat(older.exported.get(0).getAttributes().size()).isEqualTo(2);
  }

  @Test
  void whatWasHandedOutFollowsTheNewestOpenEngine() {
    Running first = start("tracecontext");
    TracerProvider provider = GlobalOpenTelemetry.getTracerProvider();
    Tracer global = GlobalOpenTelemetry.getTracer("library");
    open.remove(0).spanwise.close();

    Random random = new Random(7);
    for (int step = 0; step < 60; step++) {
      if (open.isEmpty() || random.nextBoolean()) {
        start("tracecontext");
      } else {
        open.remove(random.nextInt(open.size())).spanwise.close();
      }
      Spans.startSpan("facade").end();
      assertThat(
              List.of(
                  records(global, "global"),
                  records(provider.tracerBuilder("later").build(), "provider"),
                  records(first.tracer, "closed")))
          .containsOnly(!open.isEmpty());
      open.forEach(engine -> records(engine.tracer, "own"));
      for (int i = 0; i < open.size(); i++) {
        assertThat(open.get(i).takeNames())
            .isEqualTo(
                i == open.size() - 1
                    ? List.of("facade", "global", "provider", "closed", "own")
                    : List.of("own"));
      }
    }
  }

  @Test
  void theGlobalPropagatorFollowsToo() {
    start("tracecontext");
    TextMapPropagator kept = GlobalOpenTelemetry.getPropagators().getTextMapPropagator();
    Running later = start("baggage");
    assertThat(kept.fields()).containsExactly("baggage");
    later.spanwise.close();
    assertThat(kept.fields()).contains("traceparent").doesNotContain("baggage");
  }

  @Test
  void aDisabledEngineHandsBackAsItCloses() {
    Running running = start("tracecontext");
    Exporters.builder(List.of()).setting("OTEL_SDK_DISABLED", "true").start().close();
    Spans.startSpan("facade").end();
    records(GlobalOpenTelemetry.getTracer("library"), "global");
    assertThat(running.takeNames()).containsExactly("facade", "global");
  }

  @Test
  void anEngineThatWasOnlyBuiltKeepsItsSpansToItself() {
    Running running = start("tracecontext");
    Spanwise apart = Exporters.builder(new ArrayList<>()).build();
    apart.close();
    assertThat(records(apart.getTracer("private"), "private")).isFalse();
    Spans.startSpan("facade").end();
    assertThat(running.takeNames()).containsExactly("facade");
  }
}
