package dev.spanwise.internal.otlp;

import dev.spanwise.internal.http.Tls;
import dev.spanwise.internal.http.Urls;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where and how OTLP is sent.
 *
 * @param timeoutNanos for one request
 */
public record OtlpTarget(
    URI url, Map<String, String> headers, boolean gzip, long timeoutNanos, @Nullable Tls tls) {

  /** Returns the same receiver's route for unfinished spans. */
  public OtlpTarget live() {
    String path = url.getRawPath();
    path = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    path = path.endsWith("/v1/traces") ? path.substring(0, path.lastIndexOf("/v1/")) : path;
    return new OtlpTarget(Urls.withPath(url, path + "/v1/live"), headers, gzip, timeoutNanos, tls);
  }
}
