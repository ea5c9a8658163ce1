package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rounds that wait at one stage of the pipeline, each behind a fixed number of spans. The
 * stage's monitor guards it.
 */
final class Rounds {
  /**
   * @param behind how many spans must have passed the stage, since its start, before the round does
   */
  record Place(Round round, long behind) {}

  private final Object monitor;
  private final List<Place> places = new ArrayList<>();
  private long lastPassed;
  private boolean waitingIsOver;

  Rounds(Object monitor) {
    this.monitor = monitor;
  }

  /** Also takes over from rounds that nobody waits for, so a stalled stage collects none. */
  void add(Round round, long behind) {
    for (int i = places.size() - 1; i > 0; i--) {
      if (!places.get(i).round.awaited) {
        places.remove(i);
      }
    }
    places.add(new Place(round, behind));
  }

  @Nullable Place first() {
    return places.isEmpty() ? null : places.get(0);
  }

  void passFirst() {
    lastPassed = places.remove(0).round.number;
    monitor.notifyAll();
  }

  void markIncomplete() {
    for (int i = 0; i < places.size(); i++) {
      places.get(i).round.incomplete = true;
    }
  }

  /** Ends every wait, now and from now on. Rounds still pass. */
  void endWaiting() {
    waitingIsOver = true;
    monitor.notifyAll();
  }

  /** Returns whether the round passed this stage in time. */
  boolean await(Round round, long deadline) throws InterruptedException {
    while (lastPassed < round.number) {
      long left = deadline - System.nanoTime();
      if (left <= 0 || waitingIsOver) {
        return false;
      }
      NANOSECONDS.timedWait(monitor, left);
    }
    return true;
  }
}
