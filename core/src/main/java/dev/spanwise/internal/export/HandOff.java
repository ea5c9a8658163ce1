package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanRecord;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes ended spans from any thread, within a bound in bytes, and gives them to one reader.
 *
 * <p>A writer's only step that matters is the compare-and-set that stores its span in the first
 * empty slot. So a writer can fail or stop anywhere, and nobody ever waits for it.
 *
 * <p>A <em>mark</em> is the number of a slot in the high half, and in the low half the bytes of all
 * spans before that slot. Both wrap around, so only differences count. Any mark is true for ever,
 * and a later one follows from it by adding the spans in between.
 *
 * <p>The slots are a chain of short arrays, so an empty queue holds no memory to speak of. Reading
 * a span that another core wrote is the reader's main cost, so it avoids looking into them.
 */
public final class HandOff {
  public static final int SEGMENT_SLOTS = 512;

  private static final Object TAKEN = new Object();

  /** Spans that were taken together, oldest first. The reader empties it before taking more. */
  public static final class Chunk {
    public final @Nullable SpanRecord[] spans = new SpanRecord[SEGMENT_SLOTS];
    public int size;

    /** How many more were taken, and left out by the filter. */
    int discarded;
  }

  private static final class Segment {
    final int first;
    final AtomicReferenceArray<@Nullable Object> slots = new AtomicReferenceArray<>(SEGMENT_SLOTS);
    final AtomicReference<@Nullable Segment> next = new AtomicReference<>();

    /** Where there is a filter to ask: each slot's trace, once its writer has got to that. */
    final @Nullable LocalTrace @Nullable [] traces;

    /** A mark at or before the first empty slot, which saves walking there. */
    final AtomicLong hint;

    /** A mark past every slot that holds {@link #TAKEN}. */
    volatile long pastTaken;

    Segment(long start, boolean withTraces) {
      this.first = numberOf(start);
      this.traces = withTraces ? new LocalTrace[SEGMENT_SLOTS] : null;
      this.hint = new AtomicLong(start);
    }

    int slotOf(long mark) {
      return numberOf(mark) - first;
    }

    /** Returns the mark of the first empty slot, or of the end if there is none. */
    long end() {
      long mark = hint.get();
      Object held;
      while (slotOf(mark) < SEGMENT_SLOTS && (held = slots.get(slotOf(mark))) != null) {
        mark = held == TAKEN ? pastTaken : past(mark, (SpanRecord) held);
      }
      return mark;
    }

    Segment following(long end) {
      if (next.get() == null) {
        next.compareAndSet(null, new Segment(end, traces != null));
      }
      return requireNonNull(next.get());
    }
  }

  private final int maxBytes;
  private final @Nullable Predicate<LocalTrace> discard;

  /** The last segment, or one before it. */
  private volatile Segment writing;

  private volatile int releasedBytes;
  private volatile long taken;
  private Segment reading;
  private long readingMark;

  /**
   * @param discard asked for each span as it is taken; if it says so, the span is left out
   */
  public HandOff(int maxBytes, @Nullable Predicate<LocalTrace> discard) {
    this.maxBytes = maxBytes;
    this.discard = discard;
    this.reading = new Segment(0, discard != null);
    this.writing = reading;
  }

  private static int numberOf(long mark) {
    return (int) (mark >>> 32);
  }

  private static long past(long mark, SpanRecord span) {
    return (numberOf(mark) + 1L) << 32 | ((mark + span.bytes) & 0xFFFF_FFFFL);
  }

  /** Returns false if the span's {@code bytes} do not fit. If it throws, it has not taken it. */
  @SuppressWarnings("EmptyCatch") // the span is in, and the hint is only a hint
  public boolean offer(SpanRecord span) {
    Segment segment = writing;
    while (true) {
      long mark = segment.end();
      int slot = segment.slotOf(mark);
      if (slot == SEGMENT_SLOTS) {
        segment = segment.following(mark);
        writing = segment;
      } else if ((int) mark - releasedBytes > maxBytes - span.bytes) {
        return false;
      } else if (segment.slots.compareAndSet(slot, null, span)) {
        if (segment.traces != null) {
          segment.traces[slot] = span.trace;
        }
        try {
          segment.hint.lazySet(past(mark, span));
        } catch (Throwable noRoom) {
        }
        return true;
      }
    }
  }

  private long end() {
    Segment segment = writing;
    for (Segment next = segment.next.get(); next != null; next = next.next.get()) {
      segment = next;
    }
    return segment.end();
  }

  /** Returns whether at least so many spans or bytes are waiting. */
  boolean holds(int spans, int bytes) {
    long end = end();
    return numberOf(end) - (int) taken >= spans || (int) end - releasedBytes >= bytes;
  }

  /** Returns the number of spans that were ever accepted. */
  long accepted() {
    long before = taken;
    return before + (numberOf(end()) - (int) before);
  }

  /** Returns the number of spans that were ever taken. */
  public long taken() {
    return taken;
  }

  /**
   * Fills a chunk with the oldest spans, until {@link #taken()} reaches {@code upTo} at the most.
   * If it throws, they are either all in the chunk or all still here.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // there is one reader
  public void take(Chunk into, long upTo) {
    Segment next = reading.next.get();
    if (next != null && reading.slotOf(readingMark) == SEGMENT_SLOTS) {
      reading = next;
    }
    int from = reading.slotOf(readingMark);
    long end = endOfTaking(upTo - taken);
    int to = reading.slotOf(end);
    int size = 0;
    for (int slot = from; slot < to; slot++) {
      SpanRecord span = spanAt(slot);
      if (!isDiscarded(slot, span)) {
        into.spans[size++] = span;
      }
    }

    into.size = size;
    into.discarded = to - from - size;
    readingMark = end;
    reading.pastTaken = end;
    taken = taken + (to - from);

    for (int slot = from; slot < to; slot++) {
      reading.slots.lazySet(slot, TAKEN);
      if (reading.traces != null) {
        reading.traces[slot] = null;
      }
    }
  }

  /** Gives back the room of the spans taken so far, once the reader is done with them. */
  public void release() {
    releasedBytes = (int) readingMark;
  }

  private long endOfTaking(long most) {
    long end = reading.end();
    if (numberOf(end) - numberOf(readingMark) > most) {
      end = readingMark;
      for (int i = 0; i < most; i++) {
        end = past(end, spanAt(reading.slotOf(end)));
      }
    }
    return end;
  }

  private SpanRecord spanAt(int slot) {
    return (SpanRecord) requireNonNull(reading.slots.get(slot));
  }

  private boolean isDiscarded(int slot, SpanRecord span) {
    if (discard == null || reading.traces == null) {
      return false;
    }
    LocalTrace trace = reading.traces[slot];
    return discard.test(trace != null ? trace : span.trace);
  }
}
