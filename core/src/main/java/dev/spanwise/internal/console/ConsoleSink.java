package dev.spanwise.internal.console;

import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.sink.Delivery;
import dev.spanwise.internal.sink.SpanSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Gathers each trace until its topmost spans have come, and prints it on standard output. */
public final class ConsoleSink implements SpanSink {
  /** Past this, the oldest trace is printed as far as it has come. */
  private static final long MAX_BYTES = 4 << 20;

  private static final class Gathered {
    final List<SpanRecord> spans = new ArrayList<>();

    /** For each part of the trace in this process, whether its root is among the spans. */
    final Map<LocalTrace, Boolean> hasRoot = new HashMap<>();

    boolean waitedForEndedRoot;
  }

  private final Map<String, Gathered> traces = new LinkedHashMap<>();
  private long bytes;

  @Override
  public String describe() {
    return "the console";
  }

  @Override
  public void send(List<SpanRecord> batch, Delivery delivery) {
    for (SpanRecord span : batch) {
      Gathered trace = traces.computeIfAbsent(span.trace.traceId(), id -> new Gathered());
      trace.spans.add(span);
      trace.hasRoot.merge(span.trace, span.isLocalRoot(), Boolean::logicalOr);
      bytes += span.bytes;
    }
    printWhere(trace -> bytes > MAX_BYTES && isWhole(trace));
    printWhere(trace -> bytes > MAX_BYTES);
    delivery.exported(batch.size());
  }

  @Override
  public void caughtUp(Delivery delivery) {
    printWhere(trace -> delivery.isFinishing() || isWhole(trace) || cameLate(trace));
  }

  private static boolean isWhole(Gathered trace) {
    return !trace.hasRoot.containsValue(false);
  }

  /** A root that has ended, and has not come in a further round, was printed earlier or lost. */
  private static boolean cameLate(Gathered trace) {
    boolean waited = trace.waitedForEndedRoot;
    trace.waitedForEndedRoot = trace.hasRoot.keySet().stream().allMatch(LocalTrace::hasRootEnded);
    return waited;
  }

  private void printWhere(Predicate<Gathered> ready) {
    for (Iterator<Map.Entry<String, Gathered>> all = traces.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<String, Gathered> entry = all.next();
      if (ready.test(entry.getValue())) {
        List<SpanRecord> spans = entry.getValue().spans;
        String heading = "trace " + entry.getKey() + (isWhole(entry.getValue()) ? "" : " (part)");
        all.remove();
        spans.forEach(span -> bytes -= span.bytes);
        System.out.println(
            heading + "\n" + TraceTree.draw(spans.stream().map(SpanRecord::asSpanData).toList()));
      }
    }
  }
}
