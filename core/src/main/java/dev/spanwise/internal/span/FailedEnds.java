package dev.spanwise.internal.span;

/**
 * Counts the spans whose end an error broke off. The count is a field under this object's monitor,
 * so that raising it needs neither stack nor heap.
 */
public final class FailedEnds {
  long count;

  public synchronized long count() {
    return count;
  }
}
