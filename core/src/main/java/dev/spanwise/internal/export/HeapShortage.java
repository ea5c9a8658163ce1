package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import org.jspecify.annotations.Nullable;

/**
 * Lets a sink wait out a shortage of heap, and keep its spans meanwhile. A sink makes one in
 * advance, since loading a class takes heap too. Safe from any thread.
 */
public final class HeapShortage {
  /** In pieces, since a collector may have room for these and none for one large array. */
  private static final int PIECES = 4;

  private static final int PIECE_BYTES = 256 << 10;
  private static final long TIGHT_BYTES = 8 << 20;
  private static final int TRIES_WHILE_FINISHING = 3;

  private final Runtime runtime = Runtime.getRuntime();
  private final long firstPauseNanos = MILLISECONDS.toNanos(100);

  @SuppressWarnings("UnusedVariable") // keeps the compiler from leaving the allocation out
  private volatile byte @Nullable [][] probe;

  /** Until something has been delivered, and again after a shortage. */
  private volatile boolean wary = true;

  /**
   * Throws {@code OutOfMemoryError} if the heap is all but full. That must not happen a little
   * later, in the static initialiser of a class that sending needs: the class would stay broken for
   * good, and for the application too if it is the JDK's.
   */
  public void requireRoom() {
    long max = runtime.maxMemory();
    if (wary
        && max - runtime.totalMemory() + runtime.freeMemory() < Math.max(TIGHT_BYTES, max / 16)) {
      probe = new byte[PIECES][PIECE_BYTES];
      probe = null;
    }
  }

  /** Ends the checks: the classes are set up, and a probe could itself exhaust a tight heap. */
  public void delivered() {
    wary = false;
  }

  /** The JVM reuses one error, and a try with resources that meets it twice wraps it. */
  private static boolean isCauseOf(Throwable fault) {
    return fault instanceof VirtualMachineError || fault.getCause() instanceof VirtualMachineError;
  }

  /**
   * Pauses and returns true if the fault was a shortage, and there is time for another try.
   *
   * @param tries how many have failed before this one
   */
  public boolean waitOut(Throwable fault, int tries, Delivery delivery) {
    if (!isCauseOf(fault) || (tries >= TRIES_WHILE_FINISHING && delivery.isFinishing())) {
      return false;
    }
    wary = true;
    delivery.pause(firstPauseNanos << Math.min(tries, 4));
    return delivery.remainingNanos() > 0;
  }
}
