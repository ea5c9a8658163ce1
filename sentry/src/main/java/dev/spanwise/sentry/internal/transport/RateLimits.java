package dev.spanwise.sentry.internal.transport;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.internal.http.HttpReply;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The times during which Sentry has asked not to be sent each kind of data. Thread-safe. */
public final class RateLimits {
  private static final long DEFAULT_NANOS = SECONDS.toNanos(60);
  private static final long MAX_NANOS = DAYS.toNanos(1);

  private record Period(long from, long until) {}

  private final Map<Category, Period> periods = new EnumMap<>(Category.class);

  /** Takes the limits from an answer of any status. */
  public synchronized void update(HttpReply reply, long now) {
    String header = reply.header("x-sentry-rate-limits");
    boolean understood = false;
    for (String limit : (header == null ? "" : header).replaceAll("\\s", "").split(",", -1)) {
      String[] parts = limit.split(":", 3);
      if (parts[0].matches("\\d+(\\.\\d*)?")) {
        understood = true;
        long nanos = (long) (Double.parseDouble(parts[0]) * 1e9);
        limit(parts.length < 2 ? "" : parts[1].toLowerCase(Locale.ROOT), now, nanos);
      }
    }
    if (!understood && reply.status() == 429) {
      long asked = reply.retryAfterNanos();
      limit("", now, asked < 0 ? DEFAULT_NANOS : asked);
    }
  }

  private void limit(String categories, long now, long nanos) {
    long until = now + Math.min(nanos, MAX_NANOS);
    List<String> named = List.of(categories.split(";", -1));
    for (Category category : Category.values()) {
      if (categories.isEmpty()
          || (category != Category.INTERNAL && named.contains(category.label))) {
        Period known = periods.get(category);
        if (known == null || now - known.until >= 0) {
          periods.put(category, new Period(now, until));
        } else if (until - known.until > 0) {
          periods.put(category, new Period(known.from, until));
        }
      }
    }
  }

  /** Returns whether the latest limit on a category covers a reading of {@code nanoTime}. */
  public synchronized boolean covers(Category category, long time) {
    Period period = periods.get(category);
    return period != null && time - period.from >= 0 && time - period.until < 0;
  }

  public synchronized boolean isInForce(Category category) {
    Period period = periods.get(category);
    return period != null && System.nanoTime() - period.until < 0;
  }
}
