package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.internal.span.LocalTrace;
import dev.spanwise.internal.span.SpanRecord;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes ended spans from any thread with one compare-and-set, which both numbers the span and holds
 * the queue to its bound in bytes. One thread at a time takes them out.
 *
 * <p>The slots are a chain of short arrays, so an empty queue holds no memory to speak of. Reading
 * a span that another core wrote is the reader's main cost, so taking one out does not look into
 * it.
 */
public final class HandOff {
  public static final int SEGMENT_SLOTS = 512;

  private static final class Segment {
    /** The number of its first slot. Numbers wrap around, so only their differences count. */
    final int first;

    final AtomicReferenceArray<@Nullable Object> slots = new AtomicReferenceArray<>(SEGMENT_SLOTS);

    /** Each slot's trace, where there is a filter to ask. */
    final @Nullable LocalTrace @Nullable [] traces;

    final AtomicReference<@Nullable Segment> next = new AtomicReference<>();

    Segment(int first, boolean withTraces) {
      this.first = first;
      this.traces = withTraces ? new LocalTrace[SEGMENT_SLOTS] : null;
    }

    Segment following() {
      if (next.get() == null) {
        next.compareAndSet(null, new Segment(first + SEGMENT_SLOTS, traces != null));
      }
      return requireNonNull(next.get());
    }
  }

  /** The number of the next slot in the high half, and the waiting bytes in the low. */
  private final AtomicLong position = new AtomicLong();

  private final int maxBytes;
  private final @Nullable Predicate<LocalTrace> discard;
  private Segment reading;
  private volatile Segment writing;
  private volatile long taken;

  /**
   * @param discard asked once for each span as it is taken; if it says so, the span is left out
   */
  public HandOff(int maxBytes, @Nullable Predicate<LocalTrace> discard) {
    this.maxBytes = maxBytes;
    this.discard = discard;
    this.reading = new Segment(0, discard != null);
    this.writing = reading;
  }

  /** Returns false if the span's {@code bytes} do not fit. */
  public boolean offer(SpanRecord span) {
    while (true) {
      Segment segment = writing; // read first, so that it is never ahead of the position
      long seen = position.get();
      int slot = (int) (seen >>> 32) - segment.first;
      if ((int) seen + span.bytes > maxBytes) {
        return false;
      } else if (slot >= SEGMENT_SLOTS) {
        writing = segment.following();
      } else if (position.compareAndSet(seen, seen + (1L << 32) + span.bytes)) {
        if (segment.traces != null) {
          segment.traces[slot] = span.trace;
        }
        segment.slots.lazySet(slot, span);
        return true;
      }
    }
  }

  /** Returns whether at least so many spans or bytes are waiting. */
  boolean holds(int spans, int bytes) {
    long seen = position.get();
    return (int) (seen >>> 32) - (int) taken >= spans || (int) seen >= bytes;
  }

  int size() {
    int before = (int) taken;
    return (int) (position.get() >>> 32) - before;
  }

  /** Returns the number of spans that were ever accepted. */
  long accepted() {
    long before = taken;
    return before + ((int) (position.get() >>> 32) - (int) before);
  }

  /** Moves all waiting spans to a list, oldest first. */
  public void takeAll(List<SpanRecord> into) {
    long seen = position.get();
    int end = (int) (seen >>> 32);
    long before = taken;
    int count = end - (int) before;
    for (int number = end - count; number != end; number++) {
      if (number - reading.first == SEGMENT_SLOTS) {
        reading = reading.following();
      }
      take(number - reading.first, into);
    }
    taken = before + count;
    position.addAndGet(-(long) (int) seen);
  }

  private void take(int slot, List<SpanRecord> into) {
    Object span;
    while ((span = reading.slots.get(slot)) == null) {
      LockSupport.parkNanos(1_000); // its writer has the number, and is about to store it
    }
    reading.slots.lazySet(slot, null);
    if (discard != null && reading.traces != null) {
      LocalTrace trace = requireNonNull(reading.traces[slot]);
      reading.traces[slot] = null;
      if (discard.test(trace)) {
        return;
      }
    }
    into.add((SpanRecord) span);
  }
}
