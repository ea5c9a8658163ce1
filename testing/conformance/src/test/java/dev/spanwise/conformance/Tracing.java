package dev.spanwise.conformance;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.testkit.internal.Collected;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Set-ups of the engine for the tests of the facade. */
final class Tracing {
  private Tracing() {}

  static SpanwiseBuilder into(Collected exported) {
    return Spanwise.builder().flushOnExit(false).addSpanExporter(exported);
  }

  /** Holds that a scenario is the same without the facade, with it alone, and with an engine. */
  static <A> List<String> assertSame(A plain, A facade, OffAndOn.Scenario<A> scenario)
      throws Exception {
    AtomicLong spans = new AtomicLong();
    OffAndOn.Setup<A> on =
        run -> {
          try (Spanwise engine = into(new Collected()).start()) {
            Spans.runInSpan("request", span -> run.with(facade));
            spans.addAndGet(engine.stats().started());
          }
        };
    OffAndOn.of(run -> run.with(facade), on, spans::get).assertSame(scenario);
    return OffAndOn.of(run -> run.with(plain), on, spans::get).assertSame(scenario);
  }
}
