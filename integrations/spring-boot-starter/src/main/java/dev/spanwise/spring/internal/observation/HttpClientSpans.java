package dev.spanwise.spring.internal.observation;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.Span;
import dev.spanwise.spring.internal.Urls;
import io.micrometer.observation.Observation;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import java.io.IOException;
import java.net.URI;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.observation.ClientRequestObservationContext;

/** Gives a call of {@code RestClient} or {@code RestTemplate} the conventions' names. */
final class HttpClientSpans {
  private static final Set<String> SPRINGS_KEYS =
      Set.of("client.name", "exception", "http.url", "method", "outcome", "status", "uri");

  private HttpClientSpans() {}

  static boolean replaces(String key) {
    return SPRINGS_KEYS.contains(key);
  }

  /**
   * Sentry's propagator picks its targets by the URL, and adds to a baggage header that is there.
   */
  static void inject(
      TextMapPropagator propagator, Span span, Context inside, Observation.Context observed) {
    if (observed instanceof ClientRequestObservationContext call) {
      ClientHttpRequest request = requireNonNull(call.getCarrier());
      if (span.isRecording()) {
        span.setAttribute("url.full", Urls.withoutCredentials(request.getURI()));
      }
      propagator.inject(inside, request, new RequestHeaders());
    }
  }

  static void describe(Span span, Observation.Context observed) {
    if (!(observed instanceof ClientRequestObservationContext call)) {
      return;
    }
    ClientHttpRequest request = requireNonNull(call.getCarrier());
    URI uri = request.getURI();
    String method = request.getMethod().name();
    span.setName(method);
    span.setAttribute("http.request.method", method);
    span.setAttribute("server.address", uri.getHost());
    int defaultPort = "https".equals(uri.getScheme()) ? 443 : 80;
    span.setAttribute("server.port", uri.getPort() < 0 ? defaultPort : uri.getPort());
    int status = statusOf(call.getResponse());
    if (status != 0) {
      span.setAttribute("http.response.status_code", status);
    }
    if (status >= 400) {
      span.setAttribute("error.type", Integer.toString(status));
      if (call.getError() == null) {
        span.setStatus(StatusCode.ERROR);
      }
    }
  }

  private static int statusOf(@Nullable ClientHttpResponse response) {
    try {
      return response == null ? 0 : response.getStatusCode().value();
    } catch (IOException noAnswer) {
      return 0;
    }
  }

  private static final class RequestHeaders
      implements TextMapSetter<ClientHttpRequest>, TextMapGetter<ClientHttpRequest> {
    @Override
    public void set(@Nullable ClientHttpRequest request, String name, String value) {
      requireNonNull(request).getHeaders().set(name, value);
    }

    @Override
    public @Nullable String get(@Nullable ClientHttpRequest request, String name) {
      return String.join(",", requireNonNull(request).getHeaders().getValuesAsList(name));
    }

    @Override
    @SuppressWarnings("deprecation") // abstract in OpenTelemetry 1.49
    public Iterable<String> keys(ClientHttpRequest request) {
      return request.getHeaders().toSingleValueMap().keySet();
    }
  }
}
