package dev.spanwise.spring.internal.observation;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Times;
import io.micrometer.observation.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps the observations that are made before there is an engine, as in a post-processor. Starting
 * the engine for them would make the application's exporter beans before they can be injected.
 */
final class EarlyObservations {
  private static final int MAX_HELD = 1024;

  private final List<Early> held = new ArrayList<>(); // guarded by this
  private volatile boolean released;

  /** Returns false once there is an engine. */
  boolean takesStart(Observation.Context observed) {
    if (released) {
      return false;
    }
    synchronized (this) {
      if (!released && held.size() < MAX_HELD) {
        held.add(new Early(observed));
      } else if (!released) {
        Log.SHARED.warnOnce(
            "early-observations",
            "Only the first " + MAX_HELD + " observations before the engine's start get spans.");
      }
      return !released;
    }
  }

  /** Returns false once there is an engine. */
  @SuppressWarnings("ReferenceEquality")
  boolean takesStop(Observation.Context observed) {
    if (released) {
      return false;
    }
    synchronized (this) {
      held.stream().filter(early -> early.observed == observed).forEach(Early::stop);
      return !released;
    }
  }

  /** Hands them over in the order of their starts, so that a parent comes before its children. */
  synchronized void release(Consumer<Early> taker) {
    List<Early> all = List.copyOf(held);
    held.clear();
    all.forEach(taker);
    released = true;
  }

  static final class Early {
    final Observation.Context observed;
    final long startEpochNanos = now();

    /** 0 while it is open. */
    long endEpochNanos;

    private Early(Observation.Context observed) {
      this.observed = observed;
    }

    private void stop() {
      endEpochNanos = now();
    }

    private static long now() {
      return Times.epochNanos(Instant.now());
    }
  }
}
