package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.internal.data.SpanRecord;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A destination's spans, numbered in order, from their arrival until they are sent or given up.
 * Unlike {@code ArrayDeque}, it is unharmed when it cannot grow. Not thread-safe.
 */
final class Backlog {
  private static final int MIN_SLOTS = 64;
  private static final int MAX_IDLE_SLOTS = 16_384;

  private @Nullable SpanRecord[] ring = new SpanRecord[MIN_SLOTS];
  private long added;
  private long removed;
  private long bytes;

  /** Returns the number of spans that were ever added. */
  long added() {
    return added;
  }

  /** Returns the number of spans that were ever removed. */
  long removed() {
    return removed;
  }

  int size() {
    return (int) (added - removed);
  }

  long bytes() {
    return bytes;
  }

  /** Sees to it that adding so many spans cannot fail. */
  void reserve(int more) {
    int needed = size() + more;
    if (needed > ring.length || (ring.length > MAX_IDLE_SLOTS && needed < ring.length / 8)) {
      @Nullable SpanRecord[] resized =
          new SpanRecord[Math.max(MIN_SLOTS, 2 * Integer.highestOneBit(needed))];
      for (long number = removed; number < added; number++) {
        resized[(int) number & (resized.length - 1)] = ring[slotOf(number)];
      }
      ring = resized;
    }
  }

  void add(SpanRecord span) {
    ring[slotOf(added)] = span;
    added++;
    bytes += span.bytes;
  }

  /** Returns the oldest spans that fit the limits, and at least one. They stay here. */
  List<SpanRecord> oldest(int maxSpans, int maxBytes) {
    int most = Math.min(size(), maxSpans);
    List<SpanRecord> batch = new ArrayList<>(most);
    long batchBytes = 0;
    for (int i = 0; i < most; i++) {
      SpanRecord span = requireNonNull(ring[slotOf(removed + i)]);
      batchBytes += span.bytes;
      if (i > 0 && batchBytes > maxBytes) {
        break;
      }
      batch.add(span);
    }
    return batch;
  }

  /** Removes spans until so many were ever removed. */
  void removeUpTo(long number) {
    for (; removed < number; removed++) {
      bytes -= requireNonNull(ring[slotOf(removed)]).bytes;
      ring[slotOf(removed)] = null;
    }
  }

  private int slotOf(long number) {
    return (int) number & (ring.length - 1);
  }
}
