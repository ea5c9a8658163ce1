package dev.spanwise.internal.data;

import io.opentelemetry.api.trace.TraceState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a span that most spans lack, kept apart so that they cost those spans nothing. */
public final class Details {
  List<SpanEvent> events = List.of();
  public List<LinkRecord> links = List.of();
  String statusDescription = "";
  int droppedAttributes;
  int droppedEvents;
  int droppedLinks;
  boolean hasCutValue;

  /** Set where a sampler made them differ from the trace's. */
  public @Nullable TraceState traceState;

  public @Nullable TraceState parentTraceState;

  @Nullable KeyIndex keyIndex;

  /** The one thread that may still change a span whose processors are being told of its end. */
  public @Nullable Thread endingThread;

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
