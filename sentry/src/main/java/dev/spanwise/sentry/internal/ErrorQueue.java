package dev.spanwise.sentry.internal;

import dev.spanwise.api.internal.Log;
import dev.spanwise.internal.span.Sizes;
import dev.spanwise.internal.span.SpanRecord;
import dev.spanwise.sentry.internal.ClientReports.Reason;
import java.util.ArrayList;
import java.util.List;

/** Holds failures for the sending thread, and accounts for those that never reach Sentry. */
final class ErrorQueue {
  private static final long MAX_BYTES = 8 << 20;

  final Log log;
  private final RateLimits limits;
  private final ClientReports reports;

  // All guarded by this.
  private List<Failure> waiting = new ArrayList<>();
  private long bytes;
  private long lost;
  private long lossesSaid;
  private String lastCause = "";

  ErrorQueue(RateLimits limits, ClientReports reports, Log log) {
    this.limits = limits;
    this.reports = reports;
    this.log = log;
  }

  /** Runs on the application's thread, so it only counts what it turns away. */
  void offer(Failure failure) {
    SpanRecord span = failure.thrown().span();
    long size = (long) Sizes.of(span) + (span == failure.work() ? 0 : Sizes.of(failure.work()));
    if (limits.isInForce(Category.ERROR)) {
      reports.count(Category.ERROR, Reason.RATELIMIT_BACKOFF, 1);
      lost("Sentry has set a rate limit.");
    } else if (!add(failure, size)) {
      reports.count(Category.ERROR, Reason.QUEUE_OVERFLOW, 1);
      lost("they came faster than they could be sent.");
    }
  }

  private synchronized boolean add(Failure failure, long size) {
    if (bytes + size > MAX_BYTES && !waiting.isEmpty()) {
      return false;
    }
    bytes += size;
    return waiting.add(failure);
  }

  synchronized List<Failure> takeAll() {
    List<Failure> taken = waiting;
    waiting = new ArrayList<>();
    bytes = 0;
    return taken;
  }

  synchronized void lost(String cause) {
    lost++;
    lastCause = cause;
  }

  /** Says what was lost since the last time: once a minute, or at once if this is the end. */
  void warnOfLosses(boolean finishing) {
    String message;
    synchronized (this) {
      if (lost == lossesSaid || !(finishing || log.isDue("sentry-errors"))) {
        return;
      }
      lossesSaid = lost;
      message = "Error events were not delivered (" + lost + " so far): " + lastCause;
    }
    log.warn(message);
  }

  void close() {
    takeAll().forEach(failure -> lost("Spanwise was closed."));
    warnOfLosses(true);
  }
}
