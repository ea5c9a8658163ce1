package dev.spanwise.lifecycle.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Holds that an application cannot tell whether it is traced. A scenario runs with tracing off and
 * then on, and must take the same notes both times.
 *
 * @param <A> what a scenario works with, such as an executor, a model or a Spring context
 */
public final class OffAndOn<A> {
  /** Application code. It is not told whether tracing is on. */
  @FunctionalInterface
  public interface Scenario<A> {
    void run(A subject, Notes notes) throws Exception;
  }

  /** Turns tracing off or on, hands the scenario its subject, and cleans up after it. */
  @FunctionalInterface
  public interface Setup<A> {
    void around(Run<A> scenario) throws Exception;
  }

  /** A scenario that waits for its subject. */
  @FunctionalInterface
  public interface Run<A> {
    void with(A subject) throws Exception;
  }

  private final Setup<A> off;
  private final Setup<A> on;
  private final LongSupplier spansSoFar;
  private final Duration patience;

  private OffAndOn(Setup<A> off, Setup<A> on, LongSupplier spansSoFar, Duration patience) {
    this.off = off;
    this.on = on;
    this.spansSoFar = spansSoFar;
    this.patience = patience;
  }

  /** Compares two set-ups. The count of spans must grow while the second runs, or soon after. */
  public static <A> OffAndOn<A> of(Setup<A> off, Setup<A> on, LongSupplier spansSoFar) {
    return new OffAndOn<>(off, on, spansSoFar, Duration.ofSeconds(30));
  }

  /** As {@link #of}, for subjects that scenarios share, such as two running applications. */
  public static <A> OffAndOn<A> sharing(A off, A on, LongSupplier spansSoFar) {
    return of(scenario -> scenario.with(off), scenario -> scenario.with(on), spansSoFar);
  }

  /** Sets how long to wait for the first span. */
  public OffAndOn<A> waitingAtMost(Duration forSpans) {
    return new OffAndOn<>(off, on, spansSoFar, forSpans);
  }

  /** Runs the scenario both ways, and returns its notes. What it throws fails the test. */
  public List<String> assertSame(Scenario<A> scenario) throws Exception {
    List<String> untraced = notesOf(off, scenario);
    assertThat(untraced).as("the notes with tracing off").isNotEmpty();
    long before = spansSoFar.getAsLong();
    assertThat(notesOf(on, scenario))
        .as("the notes with tracing on")
        .containsExactlyElementsOf(untraced);
    await("a span from the run with tracing on")
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(patience)
        .until(() -> spansSoFar.getAsLong() > before);
    return untraced;
  }

  private static <A> List<String> notesOf(Setup<A> setup, Scenario<A> scenario) throws Exception {
    Notes notes = new Notes();
    setup.around(subject -> scenario.run(subject, notes));
    return notes.lines();
  }
}
