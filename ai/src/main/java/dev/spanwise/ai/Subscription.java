package dev.spanwise.ai;

import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.internal.events.EventQueue;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.support.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A listener's registration, from {@link TypedSpans#addListener}. */
public final class Subscription implements AutoCloseable {
  private static final List<Subscription> ALL = new CopyOnWriteArrayList<>();
  private static final Duration WAIT_AT_CLOSE = Duration.ofSeconds(5);

  private final EventQueue queue = new EventQueue();
  private final Thread thread;

  private Subscription(Consumer<TracingEvent> listener) {
    thread =
        Threads.looping(
            "listener",
            "Telling a listener of typed spans",
            Log.SHARED,
            () -> deliver(queue, listener));
    // The listener is the application's code.
    thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
  }

  static Subscription open(Consumer<TracingEvent> listener) {
    Subscription subscription = new Subscription(listener);
    subscription.thread.start();
    ALL.add(subscription);
    return subscription;
  }

  /** Returns the subscriptions that took the event, and so keep room for the span's end. */
  static List<Subscription> started(TypedSpan<?> span) {
    return publish(TracingEventType.SPAN_STARTED, span, List.of());
  }

  static void updated(TypedSpan<?> span) {
    publish(TracingEventType.SPAN_UPDATED, span, List.of());
  }

  static void ended(TypedSpan<?> span, List<Subscription> toldOfStart) {
    publish(TracingEventType.SPAN_ENDED, span, toldOfStart);
  }

  private static List<Subscription> publish(
      TracingEventType type, TypedSpan<?> span, List<Subscription> owed) {
    if (ALL.isEmpty()) {
      return List.of();
    }
    TracingEvent event = new TracingEvent(type, requireNonNull(span.exportSpan()));
    long bytes = event.getExportedSpan().state().sizeInBytes();
    List<Subscription> took = new ArrayList<>(1);
    for (Subscription subscription : ALL) {
      if (subscription.queue.offer(event, bytes, owed.contains(subscription))) {
        took.add(subscription);
      }
    }
    return took;
  }

  private static boolean deliver(EventQueue queue, Consumer<TracingEvent> listener)
      throws InterruptedException {
    TracingEvent event = queue.take();
    if (event == null) {
      return false;
    }
    try {
      listener.accept(event);
    } catch (Throwable fault) {
      Log.SHARED.contained("A listener for typed spans", fault);
    }
    return true;
  }

  /** Waits until the listener has handled every event so far. Returns false if the time ran out. */
  public boolean flush(Duration timeout) {
    return Thread.currentThread() != thread && queue.awaitHandled(timeout);
  }

  /** Returns how many events of each type the listener lost by falling behind. */
  public Map<TracingEventType, Long> dropped() {
    return queue.dropped();
  }

  /** Removes the listener, and waits up to 5 seconds for it to handle the events so far. */
  @Override
  public void close() {
    ALL.remove(this);
    queue.close();
    flush(WAIT_AT_CLOSE);
  }
}
