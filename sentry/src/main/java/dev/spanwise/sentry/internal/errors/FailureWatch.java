package dev.spanwise.sentry.internal.errors;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.SpanEvent;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.sentry.internal.exceptions.Thrown;
import dev.spanwise.sentry.internal.headers.TraceNotes;
import dev.spanwise.sentry.internal.spans.Operations;
import dev.spanwise.sentry.internal.transport.Category;
import dev.spanwise.sentry.internal.transport.ClientReports;
import dev.spanwise.sentry.internal.transport.ClientReports.Reason;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the exception that failed a request, command or job. It is recorded on the span where it
 * arose, which ends well before anyone knows whether the application will recover from it.
 */
public final class FailureWatch {
  /** An exception matters only while it unwinds, so a long job need not keep them all. */
  private static final int REMEMBERED_IN_A_TRACE = 16;

  private static final int REMEMBERED_AS_REPORTED = 256;

  /** A mistyped command is the caller's fault, as a 4xx is. */
  private static final String USAGE_ERROR = "dev.spanwise.picocli.InvalidInput";

  private record Reported(long identity, long epochNanos) {}

  private final double rate;
  private final ErrorQueue queue;
  private final ClientReports reports;
  private final Log log;

  /** Guarded by itself. It never grows, since a deque that fails to grow forgets everything. */
  private final Deque<Reported> reported = new ArrayDeque<>(REMEMBERED_AS_REPORTED);

  public FailureWatch(double rate, ErrorQueue queue, ClientReports reports, Log log) {
    this.rate = rate;
    this.queue = queue;
    this.reports = reports;
    this.log = log;
  }

  /** Runs on the application's thread, for every span. */
  public void ended(SpanRecord span) {
    if ((span.flags & Ids.SAMPLED) == 0) {
      reports.count(Category.SPAN, span.trace.isDropped() ? Reason.IGNORED : Reason.SAMPLE_RATE, 1);
    }
    if (rate > 0 && (span.hasDetails() || span.status() == StatusCode.ERROR)) {
      try {
        examine(span);
      } catch (RuntimeException | Error fault) {
        log.contained("Looking for an error to send to Sentry", fault);
      }
    }
    if (span.isLocalRoot() && span.trace.attachment instanceof TraceNotes notes) {
      synchronized (notes) {
        notes.thrown.clear(); // or a queued root would hold spans that the queue does not count
      }
    }
  }

  private void examine(SpanRecord span) {
    if (span.trace.isDropped()) {
      return;
    }
    for (SpanEvent event : span.events()) {
      if (event.name.equals("exception")) {
        remember(new Thrown(span, event));
      }
    }
    if (span.status() == StatusCode.ERROR && isWork(span)) {
      Failure failure = failureOf(span);
      if (failure == null || failure.thrown().isOfType(USAGE_ERROR) || !isNew(failure)) {
        return;
      } else if (ThreadLocalRandom.current().nextDouble() < rate) {
        queue.offer(failure);
      } else {
        reports.count(Category.ERROR, Reason.SAMPLE_RATE, 1);
      }
    }
  }

  /** An exception that passes through several spans stays with the first, where it arose. */
  private static void remember(Thrown latest) {
    TraceNotes notes = TraceNotes.of(latest.span().trace);
    synchronized (notes) {
      List<Thrown> all = notes.thrown;
      Thrown kept = latest;
      for (int i = 0; i < all.size(); i++) {
        if (all.get(i).identity() == latest.identity()) {
          Thrown earlier = all.remove(i);
          kept = earlier.event().epochNanos < latest.span().startEpochNanos ? latest : earlier;
          break;
        }
      }
      if (all.size() == REMEMBERED_IN_A_TRACE) {
        all.remove(0);
      }
      all.add(kept);
    }
  }

  private static boolean isWork(SpanRecord span) {
    return span.isLocalRoot()
        || span.kind() == SpanKind.SERVER
        || span.kind() == SpanKind.CONSUMER
        || Operations.eventType(span) != null;
  }

  /** Returns null if the work failed without an exception. */
  private static @Nullable Failure failureOf(SpanRecord work) {
    TraceNotes notes = TraceNotes.of(work.trace);
    List<Thrown> during;
    synchronized (notes) {
      during = new ArrayList<>(notes.thrown);
    }
    if (!work.isLocalRoot()) {
      during.removeIf(thrown -> thrown.event().epochNanos < work.startEpochNanos);
    }
    String type = Operations.text(work, "error.type");
    boolean namesAClass = type != null && type.contains(".");
    if (type != null && namesAClass) {
      during.removeIf(thrown -> !thrown.isOfType(type));
    }
    Thrown cause = last(during, thrown -> thrown.isDescribedAs(work.statusDescription()));
    if (cause == null) {
      cause = last(during, thrown -> namesAClass || isOn(work, thrown));
    }
    if (cause != null) {
      return new Failure(work, cause, false);
    }
    cause = last(during, thrown -> thrown.span().status() == StatusCode.ERROR);
    return cause == null ? null : new Failure(work, cause, true);
  }

  private static boolean isOn(SpanRecord span, Thrown thrown) {
    for (SpanEvent event : span.events()) {
      if (new Thrown(span, event).identity() == thrown.identity()) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable Thrown last(List<Thrown> all, Predicate<Thrown> wanted) {
    for (int i = all.size() - 1; i >= 0; i--) {
      if (wanted.test(all.get(i))) {
        return all.get(i);
      }
    }
    return null;
  }

  /**
   * Returns false if the exception, or a cause of it, was reported while this work ran: it failed a
   * job within the request first. An instance that is thrown again by a later request is new.
   */
  private boolean isNew(Failure failure) {
    List<Long> chain = failure.thrown().identities();
    synchronized (reported) {
      for (Reported earlier : reported) {
        if (earlier.epochNanos >= failure.work().startEpochNanos
            && chain.contains(earlier.identity)) {
          return false;
        }
      }
      if (reported.size() == REMEMBERED_AS_REPORTED) {
        reported.removeFirst();
      }
      reported.addLast(new Reported(chain.get(0), failure.work().endEpochNanos));
      return true;
    }
  }
}
