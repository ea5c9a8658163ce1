package dev.spanwise.internal.export;

import dev.spanwise.internal.span.SpanRecord;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Takes ended spans from any thread with one compare-and-set. It is a stack linked through the
 * spans, each of which carries the totals up to itself, so the bound needs no second atomic
 * counter. One consumer takes the whole stack at once.
 */
public final class HandOff {
  private final AtomicReference<@Nullable SpanRecord> top = new AtomicReference<>();
  private final int maxBytes;

  public HandOff(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Returns the count of waiting spans in the high half and their bytes in the low; 0 if full. */
  public long offer(SpanRecord span, int bytes) {
    while (true) {
      SpanRecord below = top.get();
      int depth = below == null ? 1 : below.depth + 1;
      int total = below == null ? bytes : below.bytes + bytes;
      if (total > maxBytes && below == top.get()) {
        span.next = null;
        return 0;
      }
      span.next = below;
      span.depth = depth;
      span.bytes = total;
      // A span is offered once, so if it is still on top, its totals were not rewritten.
      if (top.compareAndSet(below, span)) {
        return (long) depth << 32 | total;
      }
    }
  }

  int size() {
    SpanRecord last = top.get();
    return last == null ? 0 : last.depth;
  }

  /** Returns the oldest span, which links to the later ones. Each has its own size again. */
  public @Nullable SpanRecord takeAll() {
    SpanRecord later = null;
    SpanRecord span = top.getAndSet(null);
    while (span != null) {
      SpanRecord below = span.next;
      span.bytes -= below == null ? 0 : below.bytes;
      span.next = later;
      later = span;
      span = below;
    }
    return later;
  }
}
