package dev.spanwise.stress;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.Limits;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.Redaction;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.span.Engine;
import dev.spanwise.internal.span.EngineSettings;
import dev.spanwise.internal.span.EngineSpan;
import dev.spanwise.internal.span.EngineTracerProvider;
import dev.spanwise.internal.span.SpanOutlet;
import io.opentelemetry.api.trace.Tracer;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/** An engine without a pipeline, whose ended spans a test takes straight from the outlet. */
final class Recorded implements SpanOutlet {
  static final ServiceResource RESOURCE = new ServiceResource(FlatAttributes.NONE, null);
  static final Tracer TRACER = newTracer();

  /** What reached the outlet for one local trace, and what each span held at that moment. */
  record Ended(SpanRecord span, String heldThen) {}

  private Recorded() {}

  private static Tracer newTracer() {
    Redactor off = Redactor.of(false, List.of(), List.of());
    Limits limits = new Limits(128, 128, 128, 128, 128, Limits.NONE, off);
    Rewrite none = new Redaction(off);
    Engine engine =
        new Engine(new EngineSettings(Log.SHARED, limits, RESOURCE, none), new Recorded());
    return new EngineTracerProvider(engine).get("stress");
  }

  static EngineSpan newRoot(String name) {
    EngineSpan span = (EngineSpan) TRACER.spanBuilder(name).setNoParent().startSpan();
    span.trace().attachment = new ConcurrentLinkedQueue<Ended>();
    return span;
  }

  @SuppressWarnings("unchecked")
  static Queue<Ended> of(LocalTrace trace) {
    return (Queue<Ended>) requireNonNull(trace.attachment);
  }

  static String contentOf(SpanRecord span) {
    String attributes =
        Arrays.stream(span.attributes, 0, FlatAttributes.usedSlots(span.attributes))
            .map(String::valueOf)
            .collect(Collectors.joining());
    return span.name
        + "/"
        + attributes
        + "/"
        + span.events().size()
        + "/"
        + span.statusDescription();
  }

  /** Returns what the one exported span holds, or what went wrong. */
  static String exportedOnce(EngineSpan span) {
    Queue<Ended> ended = of(span.trace());
    if (ended.size() != 1) {
      return "exported " + ended.size() + " times";
    }
    String now = contentOf(ended.element().span());
    return now.equals(ended.element().heldThen()) ? now : "changed after its end";
  }

  @Override
  public void started(EngineSpan span) {}

  @Override
  public void ended(SpanRecord span) {
    if (span.trace.attachment != null) {
      of(span.trace).add(new Ended(span, contentOf(span)));
    }
  }
}
