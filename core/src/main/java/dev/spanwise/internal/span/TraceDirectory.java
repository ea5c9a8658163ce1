package dev.spanwise.internal.span;

import io.opentelemetry.api.trace.SpanContext;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds the local trace of a span by its ids. Bridges such as Micrometer's put a wrapper of their
 * own in the context, which shows only the ids of our span; its children must still join the same
 * local trace. The trace id alone would not do, since two visits of one trace can be open at once.
 *
 * <p>A span is listed once someone asks for its ids. The table has a fixed size and no lock: a span
 * that has ended gives way to a new one, and an open one only if all its neighbours are open too.
 */
final class TraceDirectory {
  private static final int SLOTS = 16_384;
  private static final int NEIGHBOURS = 8;

  static final class Entry extends WeakReference<LocalTrace> {
    final long spanId;
    boolean ended;

    Entry(SpanRecord span) {
      super(span.trace);
      spanId = span.spanId;
    }
  }

  private final AtomicReferenceArray<@Nullable Entry> table = new AtomicReferenceArray<>(SLOTS);

  Entry list(SpanRecord span) {
    Entry entry = new Entry(span);
    for (int step = 0; step < NEIGHBOURS; step++) {
      int slot = slot(span.spanId, step);
      Entry old = table.get(slot);
      if ((old == null || old.ended || old.refersTo(null))
          && table.compareAndSet(slot, old, entry)) {
        return entry;
      }
    }
    table.set(slot(span.spanId, 0), entry);
    return entry;
  }

  @Nullable LocalTrace find(SpanContext ids) {
    long spanId = Ids.parse(ids.getSpanId(), 0);
    for (int step = 0; step < NEIGHBOURS; step++) {
      Entry entry = table.get(slot(spanId, step));
      LocalTrace trace = entry != null && entry.spanId == spanId ? entry.get() : null;
      if (trace != null && trace.traceId().equals(ids.getTraceId())) {
        return trace;
      }
    }
    return null;
  }

  private static int slot(long spanId, int step) {
    return ((int) spanId + step) & (SLOTS - 1);
  }
}
