package dev.spanwise.api.internal.support;

import java.lang.ref.SoftReference;

/**
 * Fails early, where failing costs nothing, if the heap or the stack is about to run out.
 *
 * <p>A class whose initialiser meets an {@link OutOfMemoryError} or a {@link StackOverflowError} is
 * unusable for as long as the JVM runs, for the application too. So work that may be the first to
 * need the JDK's logging or sockets asks here before it begins.
 */
public final class Headroom {
  /** What work needs that runs all the time. */
  public static final int HEAP_BYTES = 256 << 10;

  /**
   * What work needs the first time, when it sets up the JDK's logging, dates or sockets: 1 MB, and
   * one of ZGC's pages, since near its last page it may refuse an allocation after a trial passed.
   */
  public static final int FIRST_USE_BYTES = 3 << 20;

  private static final int PIECE_BYTES = 16 << 10;
  private static final long SURELY_ENOUGH_BYTES = 4 << 20;

  /** Some 50 kB compiled, and 75 kB interpreted. */
  private static final int STACK_FRAMES = 330;

  private Headroom() {}

  /** Throws {@link OutOfMemoryError} if the heap is full. Allocates only when it nearly is. */
  public static void requireHeap() {
    requireHeap(HEAP_BYTES);
  }

  public static void requireHeap(int bytes) {
    // Asks again, since a trial that fails has had the garbage collected.
    if (mayLack(bytes) && !fits(bytes) && mayLack(bytes)) {
      throw new OutOfMemoryError("The heap is nearly full, so Spanwise waits for room.");
    }
  }

  private static boolean mayLack(int bytes) {
    Runtime runtime = Runtime.getRuntime();
    long max = runtime.maxMemory();
    long free = max - runtime.totalMemory() + runtime.freeMemory();
    return free < Math.max(max / 8, SURELY_ENOUGH_BYTES + bytes);
  }

  /**
   * Takes the room in pieces, and holds each softly. The collector then takes them back before it
   * fails any allocation, so the trial cannot be what leaves another thread short.
   */
  private static boolean fits(int bytes) {
    SoftReference<?>[] pieces = new SoftReference<?>[bytes / PIECE_BYTES];
    boolean kept = true;
    int count = 0;
    while (kept && count < pieces.length) {
      pieces[count++] = new SoftReference<>(new byte[PIECE_BYTES]);
      kept = !pieces[0].refersTo(null); // the oldest is the first to go
    }
    while (count > 0) {
      pieces[--count].clear();
    }
    return kept;
  }

  /** As {@link #requireHeap}, and throws {@link StackOverflowError} near the end of the stack. */
  public static void requireHeapAndStack(int bytes) {
    Object x = Headroom.class;
    descend(STACK_FRAMES, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x);
    requireHeap(bytes);
  }

  /** Every argument is needed after the call, so each takes room in a compiled frame too. */
  @SuppressWarnings("TooManyParameters")
  private static boolean descend(
      int frames,
      Object a,
      Object b,
      Object c,
      Object d,
      Object e,
      Object f,
      Object g,
      Object h,
      Object i,
      Object j,
      Object k,
      Object l,
      Object m,
      Object n,
      Object o,
      Object p) {
    boolean below =
        frames == 0 || descend(frames - 1, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, a);
    return below && a == b && c == d && e == f && g == h && i == j && k == l && m == n && o == p;
  }
}
