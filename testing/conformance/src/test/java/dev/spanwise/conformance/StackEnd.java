package dev.spanwise.conformance;

import java.util.concurrent.Callable;

/** Makes a call with the stack all but full. It is for one thread. */
final class StackEnd {
  private static int framesToUnwind;

  private StackEnd() {}

  /** Returns what the call returned or threw, so many frames above the end of the stack. */
  static Object call(Callable<Object> call, int frames) {
    framesToUnwind = frames;
    return descend(call);
  }

  @SuppressWarnings("InfiniteRecursion") // It is meant to reach the end of the stack.
  private static Object descend(Callable<Object> call) {
    try {
      return descend(call);
    } catch (StackOverflowError bottom) {
      if (framesToUnwind-- > 0) {
        throw bottom;
      }
      try {
        return call.call();
      } catch (Throwable thrown) {
        return thrown;
      }
    }
  }
}
