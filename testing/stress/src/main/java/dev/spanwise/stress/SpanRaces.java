package dev.spanwise.stress;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.span.EngineSpan;
import io.opentelemetry.api.trace.StatusCode;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Races on one span. Any outcome that is not listed fails the test. */
public final class SpanRaces {
  private SpanRaces() {}

  private static void change(EngineSpan span) {
    span.setAttribute("a", 1).setName("new").addEvent("e").setStatus(StatusCode.ERROR, "why");
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"old//0/", "old/a1/0/", "new/a1/0/", "new/a1/1/", "new/a1/1/why"},
      expect = ACCEPTABLE,
      desc = "The changes before the end, each whole")
  public static class EndAgainstChanges {
    private final EngineSpan span = Recorded.newRoot("old");

    @Actor
    public void changes() {
      change(span);
    }

    @Actor
    public void ends() {
      span.end();
    }

    @Arbiter
    public void check(L_Result result) {
      result.r1 = Recorded.exportedOnce(span);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"s//0/, 1", "s//0/, 2"},
      expect = ACCEPTABLE,
      desc = "Exported once, with one end")
  public static class DoubleEnd {
    private final EngineSpan span = Recorded.newRoot("s");

    @Actor
    public void first() {
      span.end(1, NANOSECONDS);
    }

    @Actor
    public void second() {
      span.end(2, NANOSECONDS);
    }

    @Arbiter
    public void check(LL_Result result) {
      result.r1 = Recorded.exportedOnce(span);
      result.r2 = span.snapshot().endEpochNanos;
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {
        "s/a1b2c3d4/0/",
        "s/a1c3b2d4/0/",
        "s/a1c3d4b2/0/",
        "s/c3a1b2d4/0/",
        "s/c3a1d4b2/0/",
        "s/c3d4a1b2/0/"
      },
      expect = ACCEPTABLE,
      desc = "No attribute is lost as the array grows")
  public static class TwoWriters {
    private final EngineSpan span = Recorded.newRoot("s");

    @Actor
    public void first() {
      span.setAttribute("a", 1).setAttribute("b", 2);
    }

    @Actor
    public void second() {
      span.setAttribute("c", 3).setAttribute("d", 4);
    }

    @Arbiter
    public void check(L_Result result) {
      span.end();
      result.r1 = Recorded.exportedOnce(span);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"old//0/", "old/a1/0/", "new/a1/0/", "new/a1/1/", "new/a1/1/why", "new/a1/1/why ended"},
      expect = ACCEPTABLE,
      desc = "A snapshot is one moment, and later changes do not reach it")
  public static class LiveSnapshot {
    private final EngineSpan span = Recorded.newRoot("old");
    private SpanRecord snapshot = span.snapshot();
    private String heldThen = "";

    @Actor
    public void changesAndEnds() {
      change(span);
      span.end();
    }

    @Actor
    public void watches() {
      snapshot = span.snapshot();
      heldThen = Recorded.contentOf(snapshot);
    }

    @Arbiter
    public void check(L_Result result) {
      boolean stable = heldThen.equals(Recorded.contentOf(snapshot));
      result.r1 = !stable ? "torn" : heldThen + (snapshot.endEpochNanos == 0 ? "" : " ended");
    }
  }
}
