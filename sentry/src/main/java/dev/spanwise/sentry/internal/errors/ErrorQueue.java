package dev.spanwise.sentry.internal.errors;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.Sizes;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.sentry.internal.transport.Category;
import dev.spanwise.sentry.internal.transport.ClientReports;
import dev.spanwise.sentry.internal.transport.ClientReports.Reason;
import dev.spanwise.sentry.internal.transport.RateLimits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds each failure until it has been sent or counted as lost. Entries are linked by hand, so that
 * no call, which could overflow the stack, stands between taking one in and accounting for it.
 */
public final class ErrorQueue {
  private static final long LEAST_BYTES = 1 << 20;
  private static final long MOST_BYTES = 8 << 20;

  /** The entry, and the trace with the outline of its root. */
  private static final int ENTRY_BYTES = 1024;

  /** A failure's place in the queue. */
  public static final class Entry {
    public final Failure failure;
    private final long size;
    private @Nullable Entry next;

    private Entry(Failure failure, long size) {
      this.failure = failure;
      this.size = size;
    }
  }

  private final long maxBytes;
  private final long maxBytesAlone;
  private final RateLimits limits;
  private final ClientReports reports;
  private final Log log;

  // All guarded by this.
  private @Nullable Entry first;
  private @Nullable Entry last;
  private long bytes;
  private boolean closed;
  private long lost;
  private long lossesSaid;
  private String lastCause = "";

  /**
   * @param queueBytes what the queues of spans may hold
   */
  public ErrorQueue(long queueBytes, RateLimits limits, ClientReports reports, Log log) {
    this.maxBytes = Math.max(LEAST_BYTES, Math.min(queueBytes / 4, MOST_BYTES));
    this.maxBytesAlone = Math.max(maxBytes, queueBytes);
    this.limits = limits;
    this.reports = reports;
    this.log = log;
  }

  /** Runs on the application's thread, so it only counts what it turns away. */
  void offer(Failure failure) {
    String cause = "the application ran out of stack or heap.";
    try {
      Entry entry = new Entry(failure, sizeOf(failure));
      boolean limited = limits.isInForce(Category.ERROR);
      synchronized (this) {
        if (closed) {
          cause = "Spanwise was closed.";
        } else if (limited) {
          cause = "Sentry has set a rate limit.";
        } else if (entry.size > maxBytesAlone) {
          cause = "one was larger than SPANWISE_QUEUE_SIZE.";
        } else if (last != null && bytes + entry.size > maxBytes) {
          cause = "they came faster than they could be sent.";
        } else {
          if (last == null) {
            first = entry;
          } else {
            last.next = entry;
          }
          last = entry;
          bytes += entry.size;
          cause = null;
          return;
        }
      }
      reports.count(Category.ERROR, limited ? Reason.RATELIMIT_BACKOFF : Reason.QUEUE_OVERFLOW, 1);
    } finally {
      if (cause != null) {
        synchronized (this) {
          lost++;
          lastCause = cause;
        }
      }
    }
    if (isClosed()) {
      warnOfLosses(false); // no thread of ours is left to say it
    }
  }

  private static long sizeOf(Failure failure) {
    SpanRecord span = failure.thrown().span();
    long size = (long) ENTRY_BYTES + span.trace.attachmentBytes + Sizes.of(span);
    return span == failure.work() ? size : size + Sizes.of(failure.work());
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  public synchronized boolean isEmpty() {
    return first == null;
  }

  /** Returns the entries, oldest first. Each stays, and counts, until it is settled. */
  public synchronized List<Entry> waiting() {
    List<Entry> waiting = new ArrayList<>();
    for (Entry entry = first; entry != null; entry = entry.next) {
      waiting.add(entry);
    }
    return waiting;
  }

  /**
   * Takes an entry out, if it is still there. They settle in order, but for those sent side by
   * side.
   *
   * @param lossCause null if Sentry took it
   */
  public synchronized void settle(Entry settled, @Nullable String lossCause) {
    Entry before = null;
    for (Entry entry = first; entry != settled; entry = entry.next) {
      if (entry == null) {
        return;
      }
      before = entry;
    }
    if (before == null) {
      first = settled.next;
    } else {
      before.next = settled.next;
    }
    last = last == settled ? before : last;
    bytes -= settled.size;
    if (lossCause != null) {
      lost++;
      lastCause = lossCause;
    }
  }

  /** Says what was lost since the last time: once a minute, or at once if this is the end. */
  public void warnOfLosses(boolean finishing) {
    String message;
    synchronized (this) {
      if (lost == lossesSaid) {
        return;
      }
      message = "Error events were not delivered (" + lost + " so far): " + lastCause;
      if (!finishing && !log.isDue("sentry-errors")) {
        return;
      }
      lossesSaid = lost;
    }
    log.warn(message);
  }

  /** Counts all that is left as lost, and says so now: the JVM may be about to halt. */
  public void giveUp(String cause) {
    synchronized (this) {
      while (first != null) {
        settle(first, cause);
      }
    }
    warnOfLosses(true);
  }

  public void close() {
    synchronized (this) {
      closed = true;
    }
    giveUp("Spanwise was closed.");
  }
}
