package dev.spanwise.internal.export;

/**
 * The sizes and times of the pipeline.
 *
 * @param maxBytes what the destinations' queues hold together, and the hand-off alone
 * @param maxSpans what one destination's queue holds
 * @param delayNanos the longest that a span waits for its batch to fill
 * @param batchTimeoutNanos the longest that one batch is tried, with its retries
 * @param flushTimeoutNanos the longest that closing or exiting waits
 */
public record QueueSettings(
    int maxBytes,
    int maxSpans,
    int batchSpans,
    long delayNanos,
    long batchTimeoutNanos,
    long flushTimeoutNanos) {

  private static final int MEGABYTE = 1 << 20;

  /** An eighth of the heap, up to 64 MB. */
  public static int defaultMaxBytes() {
    return (int) Math.min(64L * MEGABYTE, Runtime.getRuntime().maxMemory() / 8);
  }

  int batchBytes() {
    return Math.min(4 * MEGABYTE, maxBytes / 8);
  }

  int maxSpanBytes() {
    return Math.min(8 * MEGABYTE, maxBytes / 4);
  }
}
