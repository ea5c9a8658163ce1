package dev.spanwise.testing;

import org.jspecify.annotations.Nullable;

/** Fills the heap of a child JVM up to a given rest. The serial collector keeps to it best. */
public final class ScarceHeap {
  private static final int BLOCK_BYTES = 16 << 10;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Block(@Nullable Block previous, byte[] bytes) {}

  private static @Nullable Block last;

  private ScarceHeap() {}

  public static void leave(int freeBytes) {
    try {
      while (true) {
        last = new Block(last, new byte[BLOCK_BYTES]);
      }
    } catch (OutOfMemoryError full) {
      for (int freed = 0; freed < freeBytes && last != null; freed += BLOCK_BYTES) {
        last = last.previous;
      }
    }
  }

  public static void release() {
    last = null;
  }
}
