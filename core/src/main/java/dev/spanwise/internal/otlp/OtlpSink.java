package dev.spanwise.internal.otlp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.Settings;
import dev.spanwise.internal.export.Delivery;
import dev.spanwise.internal.export.DropReason;
import dev.spanwise.internal.export.SpanSink;
import dev.spanwise.internal.http.HttpFailure;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.span.ServiceResource;
import dev.spanwise.internal.span.Sizes;
import dev.spanwise.internal.span.SpanRecord;
import dev.spanwise.internal.span.Trimmer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Sends batches by the rules of OTLP/HTTP: what to retry, how long to wait, and what is lost. */
public final class OtlpSink implements SpanSink {
  private static final long FIRST_BACKOFF_NANOS = MILLISECONDS.toNanos(200);
  private static final long MAX_BACKOFF_NANOS = SECONDS.toNanos(5);

  /** One wrong header must not stop tracing for a day. */
  private static final long MAX_RETRY_AFTER_NANOS = MINUTES.toNanos(5);

  /** What a span that was refused even on its own is cut to, for one more try. */
  private static final int REFUSED_SPAN_BYTES = 64 << 10;

  private final OtlpClient client;
  private final Log log;

  // These outlast a batch: the receiver is the same for the next one.
  private long notBefore = System.nanoTime();
  private long backoffNanos = FIRST_BACKOFF_NANOS;
  private DropReason trouble = DropReason.UNREACHABLE;
  private String troubleInWords = "";

  public OtlpSink(OtlpTarget target, ServiceResource resource, Settings settings, Log log) {
    this.client = new OtlpClient(target, resource, settings);
    this.log = log;
  }

  @Override
  public String describe() {
    return client.http.describe();
  }

  @Override
  public void send(List<SpanRecord> batch, Delivery delivery) {
    client.encode(batch);
    HttpReply reply = postUntilAnswered(batch.size(), delivery);
    if (reply == null) {
      return;
    }
    OtlpAnswer answer = OtlpAnswer.of(reply);
    if (reply.isSuccess()) {
      accepted(batch.size(), answer, delivery);
    } else if (reply.status() == 413) {
      sendSmaller(batch, delivery);
    } else {
      delivery.dropped(batch.size(), DropReason.REFUSED, inWords(reply));
    }
  }

  private void accepted(int spans, OtlpAnswer answer, Delivery delivery) {
    int rejected = (int) Math.max(0, Math.min(spans, answer.rejectedSpans()));
    delivery.exported(spans - rejected);
    if (rejected > 0) {
      delivery.dropped(rejected, DropReason.REFUSED, describe() + " said: " + answer.message());
    } else if (!answer.message().isEmpty() && log.isDue("receiver's warning")) {
      log.warn(describe() + " took the spans, and said: " + answer.message());
    }
  }

  private void sendSmaller(List<SpanRecord> batch, Delivery delivery) {
    if (batch.size() > 1) {
      send(batch.subList(0, batch.size() / 2), delivery);
      send(batch.subList(batch.size() / 2, batch.size()), delivery);
      return;
    }
    if (Sizes.of(batch.get(0)) > REFUSED_SPAN_BYTES) {
      delivery.trimmed();
      send(List.of(Trimmer.fit(batch.get(0), REFUSED_SPAN_BYTES)), delivery);
    } else {
      delivery.dropped(1, DropReason.TOO_LARGE, describe() + " answered 413 to a single span.");
    }
  }

  /** Returns a final answer, or null after counting the spans as dropped. */
  private @Nullable HttpReply postUntilAnswered(int spans, Delivery delivery) {
    while (mayAttempt(delivery)) {
      long retryAfter = -1;
      try {
        HttpReply reply = client.post(delivery.remainingNanos());
        int status = reply.status();
        if (status != 429 && status != 502 && status != 503 && status != 504) {
          backoffNanos = FIRST_BACKOFF_NANOS;
          troubleInWords = "";
          return reply;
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
          return null;
        }
      }
      wait(retryAfter, delivery);
    }
    delivery.dropped(
        spans, trouble, troubleInWords.isEmpty() ? describe() + " is too slow." : troubleInWords);
    return null;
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
    String message = OtlpAnswer.of(reply).message();
    return describe() + " answered " + reply.status() + (message.isEmpty() ? "." : ": " + message);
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
