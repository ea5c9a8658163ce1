package dev.spanwise.api.internal;

import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Converts callers' times to epoch nanoseconds, where 0 means "now" and stands for a bad time. */
public final class Times {
  private static final long LAST_SECOND = Long.MAX_VALUE / 1_000_000_000L - 1;

  private Times() {}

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
