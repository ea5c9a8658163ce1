package dev.spanwise.api.internal.support;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Converts callers' times to nanoseconds. As an instant, 0 means "now" and stands for a bad time.
 */
public final class Times {
  /** A time-out that never comes, and that overflows no deadline. */
  static final long NO_LIMIT_NANOS = Long.MAX_VALUE / 4;

  private static final long LAST_SECOND = Long.MAX_VALUE / 1_000_000_000L - 1;

  private Times() {}

  /** Returns a time-out that can be added to {@code System.nanoTime()}. */
  public static long timeoutNanos(Duration timeout) {
    return Math.max(0, Math.min(TimeUnit.NANOSECONDS.convert(timeout), NO_LIMIT_NANOS));
  }

  public static long epochNanos(@Nullable Instant time) {
    if (time == null || time.getEpochSecond() < 0 || time.getEpochSecond() > LAST_SECOND) {
      return 0;
    }
    return time.getEpochSecond() * 1_000_000_000L + time.getNano();
  }

  public static long epochNanos(long timestamp, @Nullable TimeUnit unit) {
    return Math.max(0, unit == null ? timestamp : unit.toNanos(timestamp));
  }
}
