package dev.spanwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.internal.support.Headroom;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.testing.ScarceHeap;
import org.junit.jupiter.api.Test;

/** Asking whether the heap has room, and being told no, must cost the application nothing. */
class HeadroomTest {
  private static final String SMALL_HEAP = "-XX:+UseSerialGC -Xmx24m";

  static final class AsksUntilRefused {
    static Object[] cache;

    public static void main(String[] args) {
      try {
        while (true) {
          Headroom.requireHeap();
          cache = new Object[] {cache, new byte[64 << 10]};
        }
      } catch (OutOfMemoryError refusal) {
        System.out.println("refused");
      }
    }

    private AsksUntilRefused() {}
  }

  @Test
  void aRefusalDoesNotEndAJvmThatExitsOnAFullHeap() throws Exception {
    String options = SMALL_HEAP + " -XX:+ExitOnOutOfMemoryError";

    assertThat(Programs.withOptions(options, AsksUntilRefused.class).assertSuccess())
        .contains("refused");
  }

  static final class AllocatesBesideQuestions {
    static volatile int refusals;
    static volatile byte[] scratch;

    public static void main(String[] args) {
      Headroom.requireHeap();
      Thread asking = new Thread(AllocatesBesideQuestions::askForTooMuch);
      asking.setDaemon(true);
      ScarceHeap.leave(512 << 10);
      asking.start();
      while (refusals < 30) {
        scratch = new byte[300 << 10];
        scratch = null;
      }
      ScarceHeap.release();
      System.out.println("never short");
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // only this thread writes
    private static void askForTooMuch() {
      while (true) {
        try {
          Headroom.requireHeap(3 << 20);
        } catch (OutOfMemoryError refusal) {
          refusals++;
        }
      }
    }

    private AllocatesBesideQuestions() {}
  }

  @Test
  void anotherThreadGetsTheRoomThatAQuestionHolds() throws Exception {
    assertThat(Programs.withOptions(SMALL_HEAP, AllocatesBesideQuestions.class).assertSuccess())
        .contains("never short");
  }

  static final class WarnsWithLittleRoom {
    public static void main(String[] args) {
      Log log = new Log();
      Headroom.requireHeap();
      ScarceHeap.leave(2 << 20);
      log.warnOnce("topic", "with little room");
      ScarceHeap.release();
      log.warnOnce("topic", "with room again");
    }

    private WarnsWithLittleRoom() {}
  }

  /** It loads the time zones and the logging system, which the application shares. */
  @Test
  void theFirstWarningWaitsForMoreRoom() throws Exception {
    assertThat(Programs.withOptions(SMALL_HEAP, WarnsWithLittleRoom.class).assertSuccess())
        .contains("with room again")
        .doesNotContain("with little room");
  }
}
