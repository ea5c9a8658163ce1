package dev.spanwise.internal.otlp;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.http.Gzip;
import dev.spanwise.internal.http.HttpFailure;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.support.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes spans and posts them. The encoded batch can be posted any number of times. */
final class OtlpClient {
  final HttpSender http;
  private final OtlpEncoder encoder;
  private final @Nullable Gzip gzip;
  private final long timeoutNanos;

  OtlpClient(OtlpTarget target, ServiceResource resource, Settings settings) {
    Map<String, String> headers = new HashMap<>();
    headers.put("Content-Type", "application/x-protobuf");
    headers.put("User-Agent", "Spanwise-OTLP-Exporter-Java/" + Version.CURRENT);
    if (target.gzip()) {
      headers.put("Content-Encoding", "gzip");
    }
    this.http = new HttpSender(target.url(), headers, target.headers(), target.tls(), settings);
    this.encoder = new OtlpEncoder(resource);
    this.gzip = target.gzip() ? new Gzip() : null;
    this.timeoutNanos = target.timeoutNanos();
  }

  void encode(List<SpanRecord> spans) {
    http.requireHeap();
    encoder.encode(spans);
    if (gzip != null) {
      gzip.compress(encoder.buffer(), encoder.size());
    }
  }

  HttpReply post(long atMostNanos) throws HttpFailure {
    long nanos = Math.min(atMostNanos, timeoutNanos);
    return gzip == null
        ? http.post(encoder.buffer(), encoder.size(), nanos)
        : http.post(gzip.buffer(), gzip.size(), nanos);
  }
}
