package dev.spanwise.internal.span;

import io.opentelemetry.api.trace.TraceState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a span that most spans lack, kept apart so that they cost those spans nothing. */
final class Details {
  List<SpanEvent> events = List.of();
  List<LinkRecord> links = List.of();
  String statusDescription = "";
  int droppedAttributes;
  int droppedEvents;
  int droppedLinks;
  boolean hasCutValue;

  /** Set where a sampler made them differ from the trace's. */
  @Nullable TraceState traceState;

  @Nullable TraceState parentTraceState;

  @Nullable KeyIndex keyIndex;

  /** The one thread that may still change a span whose processors are being told of its end. */
  @Nullable Thread endingThread;

  Details copy() {
    Details copy = new Details();
    copy.events = events.isEmpty() ? List.of() : new ArrayList<>(events);
    copy.links = links.isEmpty() ? List.of() : new ArrayList<>(links);
    copy.statusDescription = statusDescription;
    copy.droppedAttributes = droppedAttributes;
    copy.droppedEvents = droppedEvents;
    copy.droppedLinks = droppedLinks;
    copy.hasCutValue = hasCutValue;
    copy.traceState = traceState;
    copy.parentTraceState = parentTraceState;
    return copy;
  }
}
