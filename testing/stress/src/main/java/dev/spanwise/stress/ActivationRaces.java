package dev.spanwise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.Activation;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.internal.span.EngineSpan;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.ReadableSpan;
import java.util.stream.Collectors;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A span ends on another thread while its own thread goes on starting spans. */
public final class ActivationRaces {
  private ActivationRaces() {}

  private static String parentOf(io.opentelemetry.api.trace.Span child, Span outer, Span inner) {
    SpanContext parent = ((ReadableSpan) child).getParentSpanContext();
    return parent.equals(inner.getSpanContext())
        ? "inner"
        : parent.equals(outer.getSpanContext()) ? "outer" : "wrong";
  }

  private static Span activate(EngineSpan span) {
    Context current = Contexts.current();
    Activation.begin(span, current, current);
    return span;
  }

  @JCStressTest
  @State
  @Outcome(
      id = {
        "inner inner clean, inner//0/",
        "inner outer clean, inner//0/",
        "outer outer clean, inner//0/"
      },
      expect = ACCEPTABLE,
      desc = "An ended span never comes back, and the thread is left clean")
  public static class EndElsewhere {
    static {
      Installed.set((SpanSource) Recorded.TRACER);
    }

    private final EngineSpan inner = Recorded.newRoot("inner");

    @Actor
    public void owner(LL_Result result) {
      Span outer = activate(Recorded.newRoot("outer"));
      activate(inner);
      io.opentelemetry.api.trace.Span plain = Recorded.TRACER.spanBuilder("plain").startSpan();
      Span facade = Spans.startSpan("facade");
      String parents = parentOf(plain, outer, inner) + " " + parentOf(facade, outer, inner);
      outer.end();
      inner.end();
      facade.end();
      result.r1 = parents + (Context.current() == Context.root() ? " clean" : " dirty");
    }

    @Actor
    public void other() {
      inner.end();
    }

    @Arbiter
    public void check(LL_Result result) {
      result.r2 =
          Recorded.of(inner.trace()).stream()
              .filter(ended -> ended.span().isLocalRoot())
              .map(Recorded.Ended::heldThen)
              .collect(Collectors.joining());
    }
  }
}
