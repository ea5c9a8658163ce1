package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.source.FirstUse;
import dev.spanwise.api.internal.support.Headroom;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.TraceDirectory;
import dev.spanwise.internal.support.Threads;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves spans and rounds one way: from the intake, through screening, to every destination. Only
 * its thread does so, which keeps the application's rules off the threads that flush.
 */
final class Dispatcher implements Threads.Work {
  /** Where its thread is. After an error it goes on from there. */
  private enum Stage {
    /** Holds no chunk: takes one, passes a round on, or sleeps. */
    TAKING,
    SCREENING,
    HANDING_ON_SPANS,
    HANDING_ON_ROUND
  }

  private final Intake intake;
  private final Screening screening;
  private final List<Destination> destinations;
  private final TraceDirectory directory;
  private final Counters counters;
  private final long delayNanos;
  final Thread thread;

  // Only its thread uses these.
  private Stage stage = Stage.TAKING;
  private int nextDestination;
  private long takeUpTo;
  private long nextScheduled;

  // Guarded by this, which is never held while a rule runs or a line is logged.
  private final Rounds rounds = new Rounds(this);
  private long roundsBegun;
  private int held;
  private boolean stopped;

  Dispatcher(
      Intake intake,
      Screening screening,
      List<Destination> destinations,
      TraceDirectory directory,
      long delayNanos,
      Counters counters,
      Log log) {
    this.intake = intake;
    this.screening = screening;
    this.destinations = destinations;
    this.directory = directory;
    this.counters = counters;
    this.delayNanos = delayNanos;
    this.nextScheduled = System.nanoTime() + delayNanos;
    this.thread = Threads.looping("dispatch", "Dispatching spans", log, this);
    FirstUse.initialise(Round.Kind.class);
  }

  /** Sends a round off behind the spans that have ended so far. */
  synchronized Round begin(Round.Kind kind) {
    Round round = new Round(kind, ++roundsBegun);
    rounds.add(round, intake.handOff.accepted());
    intake.wake();
    return round;
  }

  /** Returns whether the round reached the destinations in time. */
  synchronized boolean await(Round round, long deadline) throws InterruptedException {
    return rounds.await(round, deadline);
  }

  /** Keeps nobody waiting from now on, since a rule has already outlasted a shutdown. */
  synchronized void endWaiting() {
    rounds.endWaiting();
  }

  /** Returns the number of accepted spans that are neither counted nor at the destinations. */
  synchronized long queued() {
    return intake.handOff.accepted() - intake.handOff.taken() + held;
  }

  /** From its return on, no span is taken, counted or handed on. */
  void stop() {
    synchronized (this) {
      stopped = true;
      rounds.endWaiting();
    }
    screening.stop();
    Threads.joinOrInterrupt(thread, Threads.GRACE_NANOS);
  }

  @Override
  public boolean step() {
    if (stage == Stage.TAKING) {
      chooseWork();
    } else if (stage == Stage.SCREENING) {
      Headroom.requireHeap(); // or a shortage would cost a span at every step
      screening.run();
      stage = Stage.HANDING_ON_SPANS;
    } else if (stage == Stage.HANDING_ON_SPANS) {
      handOnSpans();
      counters.warnOfCounted();
    } else {
      handOnRound();
    }
    synchronized (this) {
      return !stopped;
    }
  }

  private void chooseWork() {
    if (System.nanoTime() - nextScheduled >= 0) {
      begin(Round.Kind.SCHEDULED);
      nextScheduled = System.nanoTime() + delayNanos;
    }
    Rounds.Place first = firstRound();
    if (screening.hasSpansLeft()) {
      stage = Stage.SCREENING;
    } else if (intake.handOff.taken() < (first == null ? takeUpTo : first.behind())) {
      take();
    } else if (first == null) {
      intake.sleep(nextScheduled - System.nanoTime());
      takeUpTo = intake.handOff.accepted();
    } else {
      screening.sweep(first.round().kind == Round.Kind.LAST);
      if (!screening.hasSpansLeft()) {
        counters.warnOfCounted();
        directory.sweep();
        stage = Stage.HANDING_ON_ROUND;
      }
    }
  }

  private synchronized Rounds.@Nullable Place firstRound() {
    return rounds.first();
  }

  private synchronized void take() {
    if (!stopped) {
      Rounds.Place first = rounds.first();
      intake.handOff.take(screening.arrived, first == null ? Long.MAX_VALUE : first.behind());
      held = screening.held();
    }
  }

  private synchronized void handOnSpans() {
    if (stopped) {
      return;
    }
    for (; nextDestination < destinations.size(); nextDestination++) {
      Destination destination = destinations.get(nextDestination);
      if (!destination.offer(screening.passed.spans, screening.passed.size)) {
        rounds.markIncomplete();
        counters.fullQueue = destination.fullQueue;
      }
    }
    if (!screening.account()) {
      rounds.markIncomplete();
    }
    held = screening.held();
    if (!screening.hasSpansLeft()) {
      intake.handOff.release();
    }
    nextDestination = 0;
    stage = Stage.TAKING;
  }

  private synchronized void handOnRound() {
    Round round = requireNonNull(rounds.first()).round();
    for (; nextDestination < destinations.size(); nextDestination++) {
      destinations.get(nextDestination).offer(round);
    }
    rounds.passFirst();
    nextDestination = 0;
    stage = Stage.TAKING;
  }
}
