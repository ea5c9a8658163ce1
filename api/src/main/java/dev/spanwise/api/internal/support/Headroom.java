package dev.spanwise.api.internal.support;

import org.jspecify.annotations.Nullable;

/**
 * Fails early, where failing costs nothing, if the heap or the stack is about to run out.
 *
 * <p>A class whose initialiser meets an {@link OutOfMemoryError} or a {@link StackOverflowError} is
 * unusable for as long as the JVM runs, for the application too. So work that may be the first to
 * need the JDK's logging or sockets asks here before it begins.
 */
public final class Headroom {
  private static final int HEAP_BYTES = 256 << 10;
  private static final long SURELY_ENOUGH_BYTES = 4 << 20;

  /** Some 50 kB compiled, and 75 kB interpreted. */
  private static final int STACK_FRAMES = 330;

  @SuppressWarnings("UnusedVariable") // keeps the compiler from removing the allocation
  private static volatile byte @Nullable [][] trial;

  private Headroom() {}

  /** Throws {@link OutOfMemoryError} if the heap is full. Allocates only when it nearly is. */
  public static void requireHeap() {
    requireHeap(HEAP_BYTES);
  }

  /** Asks in pieces, since a collector may have room for those and none for one large array. */
  public static void requireHeap(int bytes) {
    Runtime runtime = Runtime.getRuntime();
    long max = runtime.maxMemory();
    long free = max - runtime.totalMemory() + runtime.freeMemory();
    if (free < Math.max(max / 8, SURELY_ENOUGH_BYTES + bytes)) {
      trial = new byte[bytes / HEAP_BYTES][HEAP_BYTES];
      trial = null;
    }
  }

  /** As {@link #requireHeap}, and throws {@link StackOverflowError} near the end of the stack. */
  public static void requireHeapAndStack() {
    Object x = Headroom.class;
    descend(STACK_FRAMES, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x);
    requireHeap();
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
