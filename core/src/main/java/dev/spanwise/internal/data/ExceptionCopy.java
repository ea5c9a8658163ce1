package dev.spanwise.internal.data;

import org.jspecify.annotations.Nullable;

/** What a destination keeps of an exception, in its place. Immutable and of bounded size. */
public interface ExceptionCopy {
  /** Returns how much of the heap the copy holds. */
  long bytes();

  /** Runs on the thread that records the exception. */
  @FunctionalInterface
  interface Maker {
    /**
     * Copies an exception.
     *
     * @param notice what stands for each message, if they are withheld
     * @param withStack false if the recorder has given a stack trace in place of the exception's
     */
    ExceptionCopy copy(Throwable exception, @Nullable String notice, boolean withStack);
  }
}
