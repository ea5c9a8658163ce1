package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.internal.span.SpanRecord;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Takes ended spans from any thread with one compare-and-set, which both numbers the span and holds
 * the queue to its bound in bytes. One thread at a time takes them out.
 *
 * <p>The slots are a chain of short arrays, not links between the spans: the reader then waits for
 * many cache misses at once, and an empty queue holds no memory to speak of.
 */
public final class HandOff {
  public static final int SEGMENT_SLOTS = 512;

  private static final class Segment {
    /** The number of its first slot. Numbers wrap around, so only their differences count. */
    final int first;

    final AtomicReferenceArray<@Nullable SpanRecord> slots =
        new AtomicReferenceArray<>(SEGMENT_SLOTS);
    final AtomicReference<@Nullable Segment> next = new AtomicReference<>();

    Segment(int first) {
      this.first = first;
    }

    Segment following() {
      if (next.get() == null) {
        next.compareAndSet(null, new Segment(first + SEGMENT_SLOTS));
      }
      return requireNonNull(next.get());
    }
  }

  /** The number of the next slot in the high half, and the waiting bytes in the low. */
  private final AtomicLong position = new AtomicLong();

  private final int maxBytes;
  private Segment reading = new Segment(0);
  private volatile Segment writing = reading;
  private volatile long taken;

  public HandOff(int maxBytes) {
    this.maxBytes = maxBytes;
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

  public int size() {
    int before = (int) taken;
    return (int) (position.get() >>> 32) - before;
  }

  /** Returns the number of spans that were ever accepted. */
  long accepted() {
    long before = taken;
    return before + ((int) (position.get() >>> 32) - (int) before);
  }

  /** Moves the oldest spans to a list. At least {@code count} must be waiting. */
  public void take(int count, List<SpanRecord> into) {
    long from = taken;
    for (int i = 0; i < count; i++) {
      if ((int) from + i - reading.first == SEGMENT_SLOTS) {
        reading = reading.following();
      }
      int slot = (int) from + i - reading.first;
      SpanRecord span;
      while ((span = reading.slots.get(slot)) == null) {
        LockSupport.parkNanos(1_000); // its writer has the number, and is about to store it
      }
      reading.slots.lazySet(slot, null);
      into.add(span);
    }
    long bytes = 0;
    for (int i = into.size() - count; i < into.size(); i++) {
      bytes += into.get(i).bytes;
    }
    taken = from + count;
    position.addAndGet(-bytes);
  }
}
