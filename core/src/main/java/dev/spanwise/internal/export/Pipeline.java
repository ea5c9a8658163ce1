package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.api.internal.Log;
import dev.spanwise.internal.span.EngineSpan;
import dev.spanwise.internal.span.Rewrite;
import dev.spanwise.internal.span.SpanOutlet;
import dev.spanwise.internal.span.SpanRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Everything between an ended span and its destinations, with flushing and closing. */
public final class Pipeline implements SpanOutlet {
  /** What each trace that ends in a shutdown hook may add to the exit. */
  private static final long LATE_FLUSH_NANOS = MILLISECONDS.toNanos(500);

  private enum Phase {
    RUNNING,

    /** The exit hook is making its last flush. */
    EXITING,

    /** The exit hook is done, and other hooks may still be running. */
    EXITED,
    CLOSED
  }

  public final Counters counters;
  private final QueueSettings settings;
  private final List<Destination> destinations = new ArrayList<>();
  private final Dispatcher dispatcher;
  private final @Nullable LiveSpans live;
  private volatile Phase phase = Phase.RUNNING;
  private final AtomicBoolean lateLossSaid = new AtomicBoolean();

  public Pipeline(
      QueueSettings settings,
      List<SpanSink> sinks,
      @Nullable TailSampler tail,
      @Nullable LiveSpans live,
      Rewrite redaction,
      Counters counters,
      Log log) {
    this.settings = settings;
    this.counters = counters;
    this.live = live;
    for (SpanSink sink : sinks) {
      destinations.add(new Destination(sink, settings, sinks.size(), counters, log));
    }
    this.dispatcher = new Dispatcher(settings, destinations, tail, redaction, counters, log);
  }

  public void start() {
    for (int i = 0; i < destinations.size(); i++) {
      destinations.get(i).start(i == 0 ? dispatcher : null);
    }
    if (!destinations.isEmpty()) {
      dispatcher.start();
    }
    if (live != null) {
      live.start();
    }
  }

  @Override
  public void started(EngineSpan span) {
    counters.started.increment();
    if (live != null) {
      live.track(span);
    }
  }

  @Override
  public void ended(SpanRecord span) {
    if (destinations.isEmpty() || phase == Phase.CLOSED) {
      return; // closing has counted it as unfinished
    }
    dispatcher.offer(span);
    if (phase != Phase.RUNNING && span.trace.hasRootEnded()) {
      flushLate();
    }
  }

  /**
   * Shutdown hooks run side by side, and the JVM halts once the last returns. When ours is done,
   * only the hook that ends a span can keep the JVM up until that span is out.
   */
  private void flushLate() {
    long deadline = System.nanoTime() + Math.min(LATE_FLUSH_NANOS, settings.flushTimeoutNanos());
    long lostBefore = lost();
    List<Destination> late = deliverBy(deadline);
    if (phase == Phase.EXITED) {
      abandon(late);
      if (lost() != lostBefore && !lateLossSaid.getAndSet(true)) {
        counters.summarise(stillOpen());
      }
    }
  }

  public long flushTimeoutNanos() {
    return settings.flushTimeoutNanos();
  }

  public long queued() {
    long queued = phase == Phase.CLOSED ? 0 : dispatcher.queued();
    for (Destination destination : destinations) {
      queued += destination.queued();
    }
    return queued;
  }

  /** Sends what has ended. Returns whether all of it was delivered in time. */
  public boolean flush(long nanos) {
    if (phase == Phase.CLOSED) {
      return true;
    }
    long lostBefore = lost();
    try {
      return flushBy(System.nanoTime() + nanos, false).isEmpty() && lost() == lostBefore;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Returns the destinations that were not done in time. */
  private List<Destination> flushBy(long deadline, boolean last) throws InterruptedException {
    boolean drained = dispatcher.drain(true, last, deadline - System.nanoTime());
    long[] rounds = new long[destinations.size()];
    for (int i = 0; i < rounds.length; i++) {
      rounds[i] = destinations.get(i).makeDue(true);
    }
    List<Destination> late = new ArrayList<>();
    for (int i = 0; i < rounds.length; i++) {
      if (!destinations.get(i).await(rounds[i], deadline) || !drained) {
        late.add(destinations.get(i));
      }
    }
    return late;
  }

  private static void abandon(List<Destination> late) {
    for (Destination destination : late) {
      destination.abandon();
    }
  }

  /** Flushes as the JVM exits. The pipeline stays up for the application's own shutdown hooks. */
  public synchronized void exit() {
    if (phase == Phase.RUNNING) {
      long deadline = System.nanoTime() + settings.flushTimeoutNanos();
      endOpenSpans();
      abandon(deliverBy(deadline)); // the backlog, which no caller need wait for
      phase = Phase.EXITING;
      abandon(deliverBy(deadline)); // what ended meanwhile
      phase = Phase.EXITED;
      counters.summarise(stillOpen());
    }
  }

  /** Flushes, and ends every thread. */
  public synchronized void close() {
    if (phase == Phase.CLOSED) {
      return;
    }
    long deadline = System.nanoTime() + settings.flushTimeoutNanos();
    endOpenSpans();
    phase = Phase.CLOSED;
    abandon(deliverBy(deadline));
    dispatcher.stop();
    for (Destination destination : destinations) {
      destination.stop();
    }
    for (Destination destination : destinations) {
      destination.awaitStop(deadline);
      destination.abandon();
    }
    counters.count(DropReason.SHUTDOWN, dispatcher.queued());
    counters.count(DropReason.UNFINISHED, stillOpen());
    counters.summarise(counters.dropped(DropReason.UNFINISHED));
  }

  private void endOpenSpans() {
    if (live != null) {
      live.finish();
    }
  }

  /** An interrupt does not cut this short: interrupted threads are the ones that shut down. */
  private List<Destination> deliverBy(long deadline) {
    counters.beginFinishing();
    for (Destination destination : destinations) {
      destination.finishBy(deadline);
    }
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return flushBy(deadline, true);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private long lost() {
    long lost = counters.dropped(DropReason.QUEUE_FULL);
    for (Destination destination : destinations) {
      lost += destination.lost();
    }
    return lost;
  }

  private long stillOpen() {
    return destinations.isEmpty() ? 0 : Math.max(0, counters.started.sum() - dispatcher.ended());
  }
}
