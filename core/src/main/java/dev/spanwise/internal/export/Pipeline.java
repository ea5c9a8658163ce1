package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.internal.sink.SpanSink;
import dev.spanwise.internal.span.EngineSettings;
import dev.spanwise.internal.span.EngineSpan;
import dev.spanwise.internal.span.SpanOutlet;
import dev.spanwise.internal.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Everything between an ended span and its destinations, with flushing and closing. Spans flow one
 * way: {@link Intake}, {@link Dispatcher}, each {@link Destination}. A flush sends a {@link Round}
 * after them, and then only waits for it.
 */
public final class Pipeline implements SpanOutlet {
  /** What each trace that ends in a shutdown hook may add to the exit. */
  private static final long LATE_FLUSH_NANOS = MILLISECONDS.toNanos(500);

  /** What the dispatcher is given to hand spans on, even once a slow receiver has used the time. */
  private static final long DISPATCH_NANOS = MILLISECONDS.toNanos(200);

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
  private final Intake intake;
  private final Dispatcher dispatcher;
  private final @Nullable LiveSpans live;
  private volatile Phase phase = Phase.RUNNING;
  private final AtomicBoolean lateLossSaid = new AtomicBoolean();

  public Pipeline(
      QueueSettings settings,
      List<SpanSink> sinks,
      @Nullable TailSampler tail,
      @Nullable LiveSpans live,
      Counters counters,
      EngineSettings engine) {
    Log log = engine.log;
    this.settings = settings;
    this.counters = counters;
    this.live = live;
    for (SpanSink sink : sinks) {
      destinations.add(new Destination(sink, settings, sinks.size(), counters, log));
    }
    this.intake = new Intake(settings, tail, counters);
    Screening screening = new Screening(tail, engine.redaction, counters, log);
    this.dispatcher =
        new Dispatcher(
            intake,
            screening,
            destinations,
            engine.directory,
            settings.delayNanos(),
            counters,
            log);
  }

  public void start() {
    for (Destination destination : destinations) {
      destination.thread.start();
    }
    dispatcher.thread.start();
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
  @SuppressWarnings("EmptyCatch") // the span is on its way, and must not count as lost too
  public void ended(SpanRecord span) {
    if (destinations.isEmpty() || phase == Phase.CLOSED) {
      return; // closing has counted it as unfinished
    }
    intake.offer(span);
    try {
      if (phase != Phase.RUNNING && span.trace.hasRootEnded()) {
        flushLate();
      }
    } catch (Throwable noRoom) {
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
    if (phase == Phase.EXITED && !isOwnThread()) {
      abandon(late);
      if (lost() != lostBefore && !lateLossSaid.getAndSet(true)) {
        counters.summarise(stillOpen(), dispatcher.queued());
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
    if (phase == Phase.CLOSED || destinations.isEmpty()) {
      return true;
    }
    long deadline = System.nanoTime() + nanos;
    long lostBefore = lost();
    Round round = dispatcher.begin(Round.Kind.FLUSH);
    try {
      return !isOwnThread()
          && dispatcher.await(round, deadline)
          && lateFor(round, deadline).isEmpty()
          && !round.incomplete
          && lost() == lostBefore;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      round.awaited = false;
    }
  }

  /** A rule or an exporter that flushes would wait for itself. */
  private boolean isOwnThread() {
    for (Destination destination : destinations) {
      if (destination.thread == Thread.currentThread()) {
        return true;
      }
    }
    return dispatcher.thread == Thread.currentThread();
  }

  /** Waits for a round, and returns the destinations that it did not pass in time. */
  private List<Destination> lateFor(Round round, long deadline) throws InterruptedException {
    List<Destination> late = new ArrayList<>();
    for (Destination destination : destinations) {
      if (!destination.await(round, deadline)) {
        late.add(destination);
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
      counters.summarise(stillOpen(), dispatcher.queued());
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
      Threads.joinOrInterrupt(
          destination.thread, Math.max(Threads.GRACE_NANOS, deadline - System.nanoTime()));
      destination.abandon();
    }
    long queued = dispatcher.queued();
    counters.count(DropReason.UNFINISHED, stillOpen());
    counters.count(DropReason.SHUTDOWN, queued);
    counters.summarise(0, 0);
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
    Round round = dispatcher.begin(Round.Kind.LAST);
    long dispatchDeadline =
        System.nanoTime() + Math.max(DISPATCH_NANOS, deadline - System.nanoTime());
    boolean interrupted = false;
    try {
      while (!isOwnThread()) {
        try {
          if (!dispatcher.await(round, dispatchDeadline)) {
            dispatcher.endWaiting();
          }
          return lateFor(round, deadline);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      return destinations;
    } finally {
      round.awaited = false;
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private long lost() {
    long lost = 0;
    for (Destination destination : destinations) {
      lost += destination.lost();
    }
    return lost;
  }

  private long stillOpen() {
    long ended = intake.offered() + counters.failedEnds();
    return destinations.isEmpty() ? 0 : Math.max(0, counters.started.sum() - ended);
  }
}
