package dev.spanwise.internal.sink;

/** A sink's view of its destination: how much time is left, and where results are counted. */
public interface Delivery {
  /** Returns the time left for this batch, which shrinks when the engine starts finishing. */
  long remainingNanos();

  /** Returns whether the engine is closing or the JVM exiting, so that someone is waiting. */
  boolean isFinishing();

  /** Returns whether {@link SpanSink#caughtUp} was called because the application flushed. */
  boolean isFlushing();

  /** Waits, but no longer than the time left, and only until the engine starts finishing. */
  void pause(long nanos);

  void exported(int spans);

  void dropped(int spans, DropReason reason, String cause);

  /** Returns how many spans so far were dropped for this reason before they came to the sink. */
  long missed(DropReason reason);

  /** Counts a span that was cut down to a size that the receiver takes. */
  void trimmed();

  /** Drops the batch and everything queued, so that an exit does not wait on a dead receiver. */
  void giveUp(DropReason reason, String cause);
}
