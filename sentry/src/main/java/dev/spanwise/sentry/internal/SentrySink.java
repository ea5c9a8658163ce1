package dev.spanwise.sentry.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.sink.Delivery;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.internal.sink.HeapShortage;
import dev.spanwise.internal.sink.SpanSink;
import dev.spanwise.sentry.internal.errors.ErrorEncoder;
import dev.spanwise.sentry.internal.errors.ErrorQueue;
import dev.spanwise.sentry.internal.errors.Failure;
import dev.spanwise.sentry.internal.headers.SamplingContexts;
import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.spans.SpanEncoder;
import dev.spanwise.sentry.internal.transport.Category;
import dev.spanwise.sentry.internal.transport.ClientReports.Reason;
import dev.spanwise.sentry.internal.transport.Envelope;
import dev.spanwise.sentry.internal.transport.Transport;
import dev.spanwise.sentry.internal.transport.Transport.Loss;
import java.util.ArrayList;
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
  private final Log log;
  private final HeapShortage shortage = new HeapShortage();

  /** Put into words in advance, while there is heap for them. */
  private final Loss failed;

  private long lastReport = System.nanoTime();

  SentrySink(
      Transport transport,
      SpanEncoder spanEncoder,
      ErrorEncoder errorEncoder,
      SamplingContexts contexts,
      ErrorQueue errors,
      Log log) {
    this.transport = transport;
    this.spanEncoder = spanEncoder;
    this.errorEncoder = errorEncoder;
    this.contexts = contexts;
    this.errors = errors;
    this.log = log;
    this.failed = new Loss(DropReason.EXPORTER_FAILED, describe() + " failed.");
  }

  @Override
  public String describe() {
    return transport.describe();
  }

  @Override
  public void send(List<SpanRecord> batch, Delivery delivery) {
    run(jobsFor(batch, delivery));
    errors.warnOfLosses(false);
    reportIfDue(delivery, false);
  }

  @Override
  public void caughtUp(Delivery delivery) {
    try {
      if (!errors.isEmpty() && (delivery.remainingNanos() > 0 || delivery.isFinishing())) {
        run(jobsFor(List.of(), delivery));
      }
    } finally {
      errors.warnOfLosses(delivery.isFinishing());
    }
    reportIfDue(delivery, delivery.isFlushing());
  }

  /** Counts and takes nothing yet, so that it can be tried again. */
  private List<Consumer<HttpSender>> jobsFor(List<SpanRecord> batch, Delivery delivery) {
    for (int tries = 0; ; tries++) {
      try {
        transport.lanes.first().requireHeap();
        List<Consumer<HttpSender>> jobs = new ArrayList<>();
        for (ErrorQueue.Entry error : errors.waiting()) {
          jobs.add(http -> sendError(error, http, delivery));
        }
        addSpanJobs(batch, jobs, delivery);
        return jobs;
      } catch (RuntimeException | Error fault) {
        if (!shortage.waitOut(fault, tries, delivery)) {
          throw fault;
        }
      }
    }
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
  private void addSpanJobs(
      List<SpanRecord> batch, List<Consumer<HttpSender>> jobs, Delivery delivery) {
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
      int spans = limited;
      jobs.add(0, http -> settle(spans, transport.rateLimited(Category.SPAN, spans), delivery));
    }
    for (List<SpanRecord> trace : traces.values()) {
      jobs.add(http -> sendTrace(trace, http, delivery));
    }
  }

  private void sendTrace(List<SpanRecord> spans, HttpSender http, Delivery delivery) {
    int tries = 0;
    for (int done = 0; done < spans.size(); ) {
      int count = spans.size() - done;
      Loss loss;
      try {
        loss = transport.refusal(Category.SPAN, count, delivery);
        if (loss == null) {
          http.requireHeap();
          Envelope envelope = envelopeOf(spans.subList(done, spans.size()), delivery);
          count = envelope.quantity();
          loss = transport.post(http, envelope, delivery);
        }
      } catch (RuntimeException | Error fault) {
        if (shortage.waitOut(fault, tries++, delivery)) {
          continue;
        }
        loss = lossTo(fault, Category.SPAN, count);
      }
      settle(count, loss, delivery);
      done += count;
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

  private void sendError(ErrorQueue.Entry error, HttpSender http, Delivery delivery) {
    Envelope envelope = null; // a second try keeps the id, by which Sentry tells a duplicate
    for (int tries = 0; ; tries++) {
      Loss loss;
      try {
        loss = transport.refusal(Category.ERROR, 1, delivery);
        if (loss == null) {
          http.requireHeap();
          envelope = envelope == null ? envelopeOf(error.failure) : envelope;
          loss = transport.post(http, envelope, delivery);
        }
      } catch (RuntimeException | Error fault) {
        if (shortage.waitOut(fault, tries, delivery)) {
          continue;
        }
        loss = lossTo(fault, Category.ERROR, 1);
      }
      errors.settle(error, loss == null ? null : loss.cause());
      return;
    }
  }

  private Envelope envelopeOf(Failure failure) {
    return errorEncoder.envelopeOf(failure, contexts.forEnvelope(failure.work().trace));
  }

  private Loss lossTo(Throwable fault, Category category, int quantity) {
    transport.reports.count(category, Reason.INTERNAL_SDK_ERROR, quantity);
    log.contained("Sending to Sentry", fault);
    return failed;
  }

  /** The counts wait while Sentry cannot be told, since a lost report is not sent again. */
  private void reportIfDue(Delivery delivery, boolean flushing) {
    boolean due = System.nanoTime() - lastReport >= REPORT_INTERVAL_NANOS;
    if ((due || flushing)
        && !transport.isSilent()
        && transport.refusal(Category.INTERNAL, 1, delivery) == null) {
      transport.lanes.first().requireHeap();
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
    errors.giveUp(describe() + " did not take them within the export time-out.");
  }

  @Override
  public void close(Delivery delivery) {
    try {
      errors.close();
    } finally {
      transport.lanes.close();
    }
  }
}
