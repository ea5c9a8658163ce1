package dev.spanwise.internal.sink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Lets a sink wait out a shortage of heap, and keep its spans meanwhile. A sink makes one in
 * advance, since loading a class takes heap too. Safe from any thread.
 */
public final class HeapShortage {
  private static final int TRIES_WHILE_FINISHING = 3;

  private final long firstPauseNanos = MILLISECONDS.toNanos(100);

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
    delivery.pause(firstPauseNanos << Math.min(tries, 4));
    return delivery.remainingNanos() > 0;
  }
}
