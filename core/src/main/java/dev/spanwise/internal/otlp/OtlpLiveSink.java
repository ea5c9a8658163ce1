package dev.spanwise.internal.otlp;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.http.HttpFailure;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.sink.LiveSink;
import java.util.List;

/** Posts unfinished spans to {@code /v1/live}. */
public final class OtlpLiveSink implements LiveSink {
  private static final long TIMEOUT_NANOS = SECONDS.toNanos(2);

  private final OtlpClient client;

  public OtlpLiveSink(OtlpTarget target, ServiceResource resource, Settings settings) {
    this.client = new OtlpClient(target.live(), resource, settings);
  }

  @Override
  public String describe() {
    return client.http.describe();
  }

  @Override
  public Outcome send(List<SpanRecord> openSpans) {
    client.encode(openSpans);
    try {
      HttpReply reply = client.post(TIMEOUT_NANOS);
      if (reply.isReceipt()) {
        return Outcome.SENT;
      }
      // A site answers every path with its page. A redirect to a sign-in page may pass.
      boolean hasNoSuchRoute =
          reply.isSuccess()
              ? reply.redirectedTo() == null
              : List.of(404, 405, 410, 415, 501).contains(reply.status());
      return hasNoSuchRoute ? Outcome.NOT_SUPPORTED : Outcome.FAILED;
    } catch (HttpFailure failure) {
      return Outcome.FAILED; // the finished spans will tell of it
    }
  }

  @Override
  public void close() {
    client.http.close();
  }
}
