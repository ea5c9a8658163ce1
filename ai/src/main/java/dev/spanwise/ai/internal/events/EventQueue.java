package dev.spanwise.ai.internal.events;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.ai.TracingEvent;
import dev.spanwise.ai.TracingEventType;
import dev.spanwise.api.internal.support.Log;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The events that one listener has yet to handle, bounded in bytes. Each event holds the whole
 * span, so a lost update is made good by the next event: updates go first. Then new spans are
 * refused, while a reserve of the same size still takes the ends of the spans that were announced.
 */
public final class EventQueue {
  static final long MAX_BYTES = 16L << 20;

  private record Queued(long number, TracingEvent event, long bytes) {}

  // All guarded by this. Updates wait apart so that the oldest can be dropped in constant time.
  // They are linked lists, because an ArrayDeque that cannot grow forgets all that it holds.
  private final Queue<Queued> updates = new ConcurrentLinkedQueue<>();
  private final Queue<Queued> others = new ConcurrentLinkedQueue<>();
  private final Map<TracingEventType, Long> dropped = new EnumMap<>(TracingEventType.class);
  private long bytes;
  private long lastNumber;
  private @Nullable Queued inHand;
  private boolean closed;

  /** Never waits for the listener. Returns whether the event was taken. */
  public boolean offer(TracingEvent event, long size, boolean owed) {
    boolean taken;
    boolean lostAny = false;
    synchronized (this) {
      if (closed) {
        return false;
      }
      while (bytes + size > MAX_BYTES && !updates.isEmpty()) {
        bytes -= updates.remove().bytes;
        dropped.merge(TracingEventType.SPAN_UPDATED, 1L, Long::sum);
        lostAny = true;
      }
      taken = bytes == 0 || bytes + size <= (owed ? 2 * MAX_BYTES : MAX_BYTES);
      if (taken) {
        notifyAll(); // first: if a call fails, the listener is not left asleep beside an event
        (event.getType() == TracingEventType.SPAN_UPDATED ? updates : others)
            .add(new Queued(++lastNumber, event, size));
        bytes += size;
      } else {
        dropped.merge(event.getType(), 1L, Long::sum);
      }
    }
    if ((lostAny || !taken) && Log.SHARED.isDue("slow listener")) {
      Log.SHARED.warn(
          "A listener for typed spans is more than 16 MB behind. Events lost so far: " + dropped());
    }
    return taken;
  }

  /** Waits for the next event. Returns null once the queue is closed and empty. */
  public synchronized @Nullable TracingEvent take() throws InterruptedException {
    inHand = null;
    notifyAll();
    while (updates.isEmpty() && others.isEmpty()) {
      if (closed) {
        return null;
      }
      wait();
    }
    Queued next = (numberOf(updates.peek()) < numberOf(others.peek()) ? updates : others).remove();
    bytes -= next.bytes;
    inHand = next;
    return next.event;
  }

  public synchronized boolean awaitHandled(Duration timeout) {
    long last = lastNumber;
    long start = System.nanoTime();
    while (Math.min(numberOf(inHand), Math.min(numberOf(updates.peek()), numberOf(others.peek())))
        <= last) {
      long left = NANOSECONDS.convert(timeout) - (System.nanoTime() - start);
      if (left <= 0) {
        return false;
      }
      try {
        NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        return false;
      }
    }
    return true;
  }

  public synchronized Map<TracingEventType, Long> dropped() {
    return Collections.unmodifiableMap(new EnumMap<>(dropped));
  }

  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  private static long numberOf(@Nullable Queued queued) {
    return queued == null ? Long.MAX_VALUE : queued.number;
  }
}
