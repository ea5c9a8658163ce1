package dev.spanwise.internal.otlp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.data.Sizes;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.Trimmer;
import dev.spanwise.internal.http.HttpFailure;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.sink.Delivery;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.internal.sink.HeapShortage;
import dev.spanwise.internal.sink.SpanSink;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Sends batches by the rules of OTLP/HTTP: what to retry, how long to wait, and what is lost. */
public final class OtlpSink implements SpanSink {
  private static final long FIRST_BACKOFF_NANOS = MILLISECONDS.toNanos(200);
  private static final long MAX_BACKOFF_NANOS = SECONDS.toNanos(5);

  /** One wrong header must not stop tracing for a day. */
  private static final long MAX_RETRY_AFTER_NANOS = MINUTES.toNanos(5);

  /** What a span that was refused even on its own is cut to, for one more try. */
  private static final int REFUSED_SPAN_BYTES = 64 << 10;

  /**
   * What became of a request. It is worked out in full before anything is counted, so that an error
   * on the way can be met by trying again.
   *
   * @param lost how many of the spans, at most
   * @param words why they were lost or, if none was, a warning from the receiver
   */
  private record Outcome(long lost, DropReason reason, String words) {
    static Outcome lost(DropReason reason, String words) {
      return new Outcome(Long.MAX_VALUE, reason, words);
    }
  }

  private final OtlpClient client;
  private final Log log;
  private final HeapShortage shortage = new HeapShortage();

  /** Put into words in advance, while there is heap for them. */
  private final Outcome failed;

  // These outlast a batch: the receiver is the same for the next one.
  private long notBefore = System.nanoTime();
  private long backoffNanos = FIRST_BACKOFF_NANOS;
  private DropReason trouble = DropReason.UNREACHABLE;
  private String troubleInWords = "";

  public OtlpSink(OtlpTarget target, ServiceResource resource, Settings settings, Log log) {
    this.client = new OtlpClient(target, resource, settings);
    this.log = log;
    this.failed = Outcome.lost(DropReason.EXPORTER_FAILED, describe() + " failed.");
  }

  @Override
  public String describe() {
    return client.http.describe();
  }

  @Override
  public void send(List<SpanRecord> batch, Delivery delivery) {
    send(batch, 0, batch.size(), delivery);
  }

  /** Sends a range of the batch, in halves if the receiver or the heap has no room for it. */
  private void send(List<SpanRecord> batch, int from, int to, Delivery delivery) {
    Outcome outcome = null;
    for (int tries = 0; outcome == null; tries++) {
      try {
        outcome = post(batch.subList(from, to), delivery);
      } catch (RuntimeException | Error fault) {
        if (!shortage.waitOut(fault, tries, delivery)) {
          outcome = failed;
          log.contained("Sending spans over OTLP", fault);
        } else if (to - from > 1 && tries > 0) {
          break;
        }
      }
    }
    if (outcome == null || (outcome.reason == DropReason.TOO_LARGE && to - from > 1)) {
      int middle = (from + to) >>> 1;
      send(batch, from, middle, delivery);
      send(batch, middle, to, delivery);
    } else if (outcome.reason == DropReason.TOO_LARGE
        && Sizes.of(batch.get(from)) > REFUSED_SPAN_BYTES) {
      delivery.trimmed();
      send(List.of(Trimmer.fit(batch.get(from), REFUSED_SPAN_BYTES)), delivery);
    } else {
      count(to - from, outcome, delivery);
    }
  }

  private void count(int spans, Outcome outcome, Delivery delivery) {
    int lost = (int) Math.max(0, Math.min(spans, outcome.lost));
    delivery.exported(spans - lost);
    if (lost > 0) {
      delivery.dropped(lost, outcome.reason, outcome.words);
    } else if (!outcome.words.isEmpty() && log.isDue("receiver's warning")) {
      log.warn(outcome.words);
    }
  }

  /** Posts until the answer is final or time is up. */
  private Outcome post(List<SpanRecord> spans, Delivery delivery) {
    client.encode(spans);
    while (mayAttempt(delivery)) {
      long retryAfter = -1;
      try {
        HttpReply reply = client.post(delivery.remainingNanos());
        int status = reply.status();
        if (status != 429 && status != 502 && status != 503 && status != 504) {
          backoffNanos = FIRST_BACKOFF_NANOS;
          troubleInWords = "";
          return outcomeOf(reply);
        }
        trouble = status == 429 ? DropReason.RATE_LIMITED : DropReason.UNREACHABLE;
        troubleInWords = inWords(reply);
        retryAfter = reply.retryAfterNanos();
      } catch (HttpFailure failure) {
        trouble = DropReason.UNREACHABLE;
        troubleInWords = describe() + ": " + failure.getMessage() + ".";
        if (failure.kind == HttpFailure.Kind.FINAL) {
          break;
        } else if (failure.kind == HttpFailure.Kind.NOBODY_THERE && delivery.isFinishing()) {
          delivery.giveUp(trouble, troubleInWords);
          break;
        }
      }
      wait(retryAfter, delivery);
    }
    return Outcome.lost(
        trouble, troubleInWords.isEmpty() ? describe() + " is too slow." : troubleInWords);
  }

  private Outcome outcomeOf(HttpReply reply) {
    if (reply.status() == 413) {
      return Outcome.lost(DropReason.TOO_LARGE, describe() + " answered 413 to a single span.");
    } else if (!reply.isReceipt()) {
      return Outcome.lost(DropReason.REFUSED, inWords(reply));
    }
    OtlpAnswer answer = OtlpAnswer.of(reply);
    String words = "";
    if (answer.rejectedSpans() > 0) {
      words = describe() + " said: " + answer.message();
    } else if (!answer.message().isEmpty()) {
      words = describe() + " took the spans, and said: " + answer.message();
    }
    return new Outcome(answer.rejectedSpans(), DropReason.REFUSED, words);
  }

  private void wait(long retryAfterNanos, Delivery delivery) {
    if (retryAfterNanos > 0) {
      notBefore = System.nanoTime() + Math.min(retryAfterNanos, MAX_RETRY_AFTER_NANOS);
      return;
    }
    delivery.pause((long) (backoffNanos * ThreadLocalRandom.current().nextDouble(0.8, 1.2)));
    backoffNanos =
        Math.min(
            2 * backoffNanos, delivery.isFinishing() ? MAX_BACKOFF_NANOS / 5 : MAX_BACKOFF_NANOS);
  }

  /** Waits out a {@code Retry-After}. Nobody is kept waiting for one that ends too late. */
  private boolean mayAttempt(Delivery delivery) {
    while (delivery.remainingNanos() > 0) {
      long wait = notBefore - System.nanoTime();
      if (wait <= 0) {
        return true;
      } else if (delivery.isFinishing() && wait >= delivery.remainingNanos()) {
        return false;
      }
      delivery.pause(wait);
    }
    return false;
  }

  private String inWords(HttpReply reply) {
    return describe() + reply.inWords(OtlpAnswer.of(reply).message());
  }

  @Override
  public void hurry() {
    client.http.hurry();
  }

  @Override
  public void abort() {
    client.http.abort();
  }

  @Override
  public void close(Delivery delivery) {
    client.http.close();
  }
}
