package dev.spanwise.sentry.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.internal.export.Delivery;
import dev.spanwise.internal.export.DropReason;
import dev.spanwise.internal.export.SpanSink;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.span.LocalTrace;
import dev.spanwise.internal.span.SpanRecord;
import dev.spanwise.sentry.internal.ClientReports.Reason;
import dev.spanwise.sentry.internal.Transport.Loss;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends spans, one trace to an envelope, and with them error events and client reports. */
final class SentrySink implements SpanSink {
  private static final int MAX_SPANS = 1000;

  /** Leaves room within 5 MB for the envelope's headers. */
  private static final int MAX_PAYLOAD_BYTES = 4_900_000;

  private static final long REPORT_INTERVAL_NANOS = SECONDS.toNanos(60);

  private final Transport transport;
  private final SpanEncoder spanEncoder;
  private final ErrorEncoder errorEncoder;
  private final SamplingContexts contexts;
  private final ErrorQueue errors;
  private long lastReport = System.nanoTime();

  SentrySink(
      Transport transport,
      SpanEncoder spanEncoder,
      ErrorEncoder errorEncoder,
      SamplingContexts contexts,
      ErrorQueue errors) {
    this.transport = transport;
    this.spanEncoder = spanEncoder;
    this.errorEncoder = errorEncoder;
    this.contexts = contexts;
    this.errors = errors;
  }

  @Override
  public String describe() {
    return transport.describe();
  }

  @Override
  public void send(List<SpanRecord> batch, Delivery delivery) {
    List<Consumer<HttpSender>> jobs = errorJobs(delivery);
    for (List<SpanRecord> trace : byTrace(batch, delivery)) {
      jobs.add(http -> sendTrace(trace, http, delivery));
    }
    run(jobs);
    reportIfDue(delivery, false);
  }

  @Override
  public void caughtUp(Delivery delivery) {
    if (delivery.remainingNanos() > 0 || delivery.isFinishing()) {
      run(errorJobs(delivery));
    }
    errors.warnOfLosses(delivery.isFinishing());
    reportIfDue(delivery, delivery.isFlushing());
  }

  private void run(List<Consumer<HttpSender>> jobs) {
    int next = 0;
    // One connection is enough to find out when Sentry is back.
    while (next < jobs.size() && transport.isSilent()) {
      jobs.get(next++).accept(transport.lanes.first());
    }
    transport.lanes.run(jobs.subList(next, jobs.size()));
  }

  /**
   * Leaves out the spans that ended during a rate limit, which are not to be saved up for later.
   */
  private Collection<List<SpanRecord>> byTrace(List<SpanRecord> batch, Delivery delivery) {
    Map<LocalTrace, List<SpanRecord>> traces = new LinkedHashMap<>();
    int limited = 0;
    for (SpanRecord span : batch) {
      long age = span.trace.now() - span.endEpochNanos;
      if (transport.limits.covers(Category.SPAN, System.nanoTime() - age)) {
        limited++;
      } else {
        traces.computeIfAbsent(span.trace, unused -> new ArrayList<>()).add(span);
      }
    }
    if (limited > 0) {
      settle(limited, transport.rateLimited(Category.SPAN, limited), delivery);
    }
    return traces.values();
  }

  private void sendTrace(List<SpanRecord> spans, HttpSender http, Delivery delivery) {
    int done = 0;
    try {
      while (done < spans.size()) {
        int count = spans.size() - done;
        Loss loss = transport.refusal(Category.SPAN, count, delivery);
        if (loss == null) {
          Envelope envelope = envelopeOf(spans.subList(done, spans.size()), delivery);
          count = envelope.quantity();
          loss = transport.post(http, envelope, delivery);
        }
        settle(count, loss, delivery);
        done += count;
      }
    } catch (RuntimeException | Error fault) {
      transport.reports.count(Category.SPAN, Reason.INTERNAL_SDK_ERROR, spans.size() - done);
      delivery.dropped(spans.size() - done, DropReason.EXPORTER_FAILED, describe() + " failed.");
      errors.log.contained("Sending spans to Sentry", fault);
    }
  }

  /** Returns an envelope with as many of the first spans as fit. */
  private Envelope envelopeOf(List<SpanRecord> spans, Delivery delivery) {
    Json payload = new Json().append("{\"version\":2,\"items\":[");
    Json one = new Json();
    int count = 0;
    while (count < Math.min(spans.size(), MAX_SPANS)) {
      boolean trimmed = spanEncoder.encode(spans.get(count), one);
      if (count > 0 && payload.size() + one.size() > MAX_PAYLOAD_BYTES) {
        break;
      } else if (trimmed) {
        delivery.trimmed();
      }
      payload.append(count++ == 0 ? "" : ",").append(one);
    }
    return new Envelope(
        Category.SPAN, count, null, contexts.forEnvelope(spans.get(0).trace), payload.append("]}"));
  }

  private static void settle(int spans, @Nullable Loss loss, Delivery delivery) {
    if (loss == null) {
      delivery.exported(spans);
    } else {
      delivery.dropped(spans, loss.reason(), loss.cause());
    }
  }

  private List<Consumer<HttpSender>> errorJobs(Delivery delivery) {
    List<Consumer<HttpSender>> jobs = new ArrayList<>();
    for (Failure failure : errors.takeAll()) {
      jobs.add(http -> sendError(failure, http, delivery));
    }
    return jobs;
  }

  private void sendError(Failure failure, HttpSender http, Delivery delivery) {
    try {
      Loss loss = transport.refusal(Category.ERROR, 1, delivery);
      if (loss == null) {
        Map<String, String> trace = contexts.forEnvelope(failure.work().trace);
        loss = transport.post(http, errorEncoder.envelopeOf(failure, trace), delivery);
      }
      if (loss != null) {
        errors.lost(loss.cause());
      }
    } catch (RuntimeException | Error fault) {
      transport.reports.count(Category.ERROR, Reason.INTERNAL_SDK_ERROR, 1);
      errors.lost(describe() + " failed.");
      errors.log.contained("Sending an error to Sentry", fault);
    }
  }

  /** The counts wait while Sentry cannot be told, since a lost report is not sent again. */
  private void reportIfDue(Delivery delivery, boolean flushing) {
    boolean due = System.nanoTime() - lastReport >= REPORT_INTERVAL_NANOS;
    if ((due || flushing)
        && !transport.isSilent()
        && transport.refusal(Category.INTERNAL, 1, delivery) == null) {
      lastReport = System.nanoTime();
      Envelope report = transport.reports.take(delivery);
      if (report != null) {
        transport.post(transport.lanes.first(), report, delivery);
      }
    }
  }

  @Override
  public void hurry() {
    transport.hurry();
  }

  @Override
  public void abort() {
    transport.abort();
  }

  @Override
  public void close(Delivery delivery) {
    errors.close();
    transport.lanes.close();
  }
}
