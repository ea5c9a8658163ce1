package dev.spanwise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.export.HandOff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Races in the hand-off. Each starts one slot before the end of a segment. */
public final class HandOffRaces {
  private static final SpanRecord FILLER = ended("filler", 0);
  private static final SpanRecord A = ended("a", 100);
  private static final SpanRecord B = ended("b", 100);
  private static final SpanRecord C = ended("c", 100);

  private HandOffRaces() {}

  private static SpanRecord ended(String name, int bytes) {
    SpanRecord span = Recorded.newRoot(name).snapshot();
    span.bytes = bytes;
    return span;
  }

  private static HandOff nearASeam(int maxBytes) {
    HandOff handOff = new HandOff(maxBytes, null);
    for (int i = 1; i < HandOff.SEGMENT_SLOTS; i++) {
      handOff.offer(FILLER);
    }
    takeAll(handOff);
    return handOff;
  }

  private static List<SpanRecord> takeAll(HandOff handOff) {
    List<SpanRecord> taken = new ArrayList<>();
    HandOff.Chunk chunk = new HandOff.Chunk();
    do {
      handOff.take(chunk, Long.MAX_VALUE);
      Arrays.stream(chunk.spans, 0, chunk.size).forEach(taken::add);
    } while (chunk.size > 0);
    handOff.release();
    return taken;
  }

  private static String namesIn(HandOff handOff) {
    return takeAll(handOff).stream().map(span -> span.name).collect(Collectors.joining());
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"abc", "acb", "cab"},
      expect = ACCEPTABLE,
      desc = "Each once, in its thread's order")
  public static class TwoWriters {
    private final HandOff handOff = nearASeam(1000);

    @Actor
    public void first() {
      handOff.offer(A);
      handOff.offer(B);
    }

    @Actor
    public void second() {
      handOff.offer(C);
    }

    @Arbiter
    public void check(L_Result result) {
      result.r1 = namesIn(handOff);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"true, false", "false, true"},
      expect = ACCEPTABLE,
      desc = "The bound is exact")
  public static class RoomForOne {
    private final HandOff handOff = nearASeam(199);

    @Actor
    public void first(LL_Result result) {
      result.r1 = handOff.offer(A);
    }

    @Actor
    public void second(LL_Result result) {
      result.r2 = handOff.offer(B);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"-, abc", "a-, bc", "ab-, c", "abc-, "},
      expect = ACCEPTABLE,
      desc = "Each is taken once")
  public static class WriterAgainstReader {
    private final HandOff handOff = nearASeam(300);

    @Actor
    public void writes() {
      handOff.offer(A);
      handOff.offer(B);
      handOff.offer(C);
    }

    @Actor
    public void reads(LL_Result result) {
      result.r1 = namesIn(handOff) + "-";
    }

    @Arbiter
    public void check(LL_Result result) {
      result.r2 = namesIn(handOff);
    }
  }
}
