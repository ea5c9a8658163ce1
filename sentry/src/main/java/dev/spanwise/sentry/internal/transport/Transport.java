package dev.spanwise.sentry.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.http.Gzip;
import dev.spanwise.internal.http.HttpFailure;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.http.Urls;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.sink.Delivery;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.internal.support.Version;
import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.options.Dsn;
import dev.spanwise.sentry.internal.transport.ClientReports.Reason;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Posts envelopes by Sentry's rules: no answer is ever retried, and rate limits are obeyed. */
public final class Transport {
  private static final long TIMEOUT_NANOS = SECONDS.toNanos(10);

  /** What a silent server may add to an exit. Sentry's own SDKs wait as long. */
  private static final long FINISHING_TIMEOUT_NANOS = SECONDS.toNanos(2);

  private static final long FIRST_BACKOFF_NANOS = MILLISECONDS.toNanos(200);
  private static final long MAX_BACKOFF_NANOS = SECONDS.toNanos(5);

  /** Why an envelope did not arrive. */
  public record Loss(DropReason reason, String cause) {}

  public final Lanes lanes;
  public final RateLimits limits;
  public final ClientReports reports;
  private final Dsn dsn;
  private final Redactor redactor;

  /** Why the last request got no answer, if it got none. */
  private volatile @Nullable String silence;

  private volatile boolean givenUp;

  public Transport(
      Dsn dsn, Settings settings, Redactor redactor, RateLimits limits, ClientReports reports) {
    this.dsn = dsn;
    this.redactor = redactor;
    this.limits = limits;
    this.reports = reports;
    String client = Json.SDK_NAME + "/" + Version.CURRENT;
    Map<String, String> headers =
        Map.of(
            "Content-Type", "application/x-sentry-envelope",
            "Content-Encoding", "gzip",
            "User-Agent", client);
    Map<String, String> credentials = Map.of("X-Sentry-Auth", dsn.authorization(client));
    this.lanes =
        new Lanes(() -> new HttpSender(dsn.envelopeUrl, headers, credentials, null, settings));
  }

  public String describe() {
    return "Sentry at " + Urls.shown(dsn.envelopeUrl);
  }

  public boolean isSilent() {
    return silence != null;
  }

  /** Returns a reason not to encode such data now, after counting the data as lost to it. */
  public @Nullable Loss refusal(Category category, int quantity, Delivery delivery) {
    if (limits.isInForce(category)) {
      return rateLimited(category, quantity);
    }
    return givenUp || delivery.remainingNanos() <= 0 ? unreachable(category, quantity) : null;
  }

  public Loss rateLimited(Category category, int quantity) {
    reports.count(category, Reason.RATELIMIT_BACKOFF, quantity);
    return new Loss(DropReason.RATE_LIMITED, describe() + " has set a rate limit.");
  }

  private Loss unreachable(Category category, int quantity) {
    reports.count(category, Reason.NETWORK_ERROR, quantity);
    String cause = silence;
    return new Loss(
        DropReason.UNREACHABLE,
        describe() + (cause == null ? " is too slow." : ": " + cause + "."));
  }

  /** Returns null if Sentry took the envelope. Safe from any lane. */
  public @Nullable Loss post(HttpSender http, Envelope envelope, Delivery delivery) {
    boolean brokeBefore = false;
    for (long backoff = FIRST_BACKOFF_NANOS; ; backoff = Math.min(2 * backoff, MAX_BACKOFF_NANOS)) {
      Loss refusal = refusal(envelope.category(), envelope.quantity(), delivery);
      if (refusal != null) {
        return refusal;
      }
      long began = System.nanoTime();
      try {
        return outcome(attempt(http, envelope, delivery), envelope);
      } catch (HttpFailure failure) {
        silence = failure.getMessage();
        boolean broke = failure.kind == HttpFailure.Kind.BROKEN;
        // A broken request may have arrived, so it gets only one more try.
        boolean again = broke ? !brokeBefore : failure.kind == HttpFailure.Kind.NOBODY_THERE;
        // One quick break is no sign that Sentry is gone, and gets that try at an exit too.
        boolean slow = System.nanoTime() - began >= FINISHING_TIMEOUT_NANOS;
        if (delivery.isFinishing() && (!broke || brokeBefore || slow)) {
          givenUp = true;
        }
        if (givenUp || !again || envelope.category() == Category.INTERNAL) {
          return unreachable(envelope.category(), envelope.quantity());
        }
        brokeBefore |= broke;
        delivery.pause((long) (backoff * ThreadLocalRandom.current().nextDouble(0.8, 1.2)));
      }
    }
  }

  private HttpReply attempt(HttpSender http, Envelope envelope, Delivery delivery)
      throws HttpFailure {
    Json bytes = envelope.toBytes();
    Gzip gzip = new Gzip();
    gzip.compress(bytes.buffer(), bytes.size());
    long timeout = delivery.isFinishing() ? FINISHING_TIMEOUT_NANOS : TIMEOUT_NANOS;
    HttpReply reply =
        http.post(gzip.buffer(), gzip.size(), Math.min(timeout, delivery.remainingNanos()));
    silence = null;
    limits.update(reply, System.nanoTime());
    return reply;
  }

  private @Nullable Loss outcome(HttpReply reply, Envelope envelope) {
    if (reply.isReceipt()) {
      return null;
    } else if (reply.status() == 429) {
      return new Loss(DropReason.RATE_LIMITED, inWords(reply)); // Sentry has counted it itself
    }
    reports.count(envelope.category(), Reason.SEND_ERROR, envelope.quantity());
    return new Loss(
        reply.status() == 413 ? DropReason.TOO_LARGE : DropReason.REFUSED, inWords(reply));
  }

  private String inWords(HttpReply reply) {
    String said = new String(reply.body(), UTF_8).strip();
    said = dsn.secret == null ? said : said.replace(dsn.secret, Redactor.MASK);
    said = Text.cut(redactor.text(said), 200);
    return describe() + reply.inWords(said);
  }

  public void hurry() {
    lanes.forEach(
        http -> {
          http.hurry();
          http.abortAfter(FINISHING_TIMEOUT_NANOS);
        });
  }

  public void abort() {
    givenUp = true;
    lanes.forEach(HttpSender::abort);
  }
}
