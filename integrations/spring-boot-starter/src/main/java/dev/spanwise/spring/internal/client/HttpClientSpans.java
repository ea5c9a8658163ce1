package dev.spanwise.spring.internal.client;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.Span;
import dev.spanwise.lifecycle.internal.conventions.HttpMethods;
import dev.spanwise.spring.internal.support.Urls;
import io.micrometer.observation.Observation;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.io.IOException;
import java.net.URI;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.observation.ClientRequestObservationContext;

/** Gives a call of {@code RestClient} or {@code RestTemplate} the conventions' names. */
public final class HttpClientSpans {
  private static final Set<String> SPRINGS_KEYS =
      Set.of("client.name", "exception", "http.url", "method", "outcome", "status", "uri");

  private HttpClientSpans() {}

  public static boolean replaces(String key) {
    return SPRINGS_KEYS.contains(key);
  }

  public static void describeRequest(Span span, Observation.Context call, HttpMethods methods) {
    ClientHttpRequest request = requestOf(call);
    URI uri = request.getURI();
    methods.describe(span, request.getMethod().name());
    span.setAttribute("url.full", Urls.withoutCredentials(uri));
    String host = Urls.hostOf(uri);
    if (!host.isEmpty()) {
      span.setAttribute("server.address", host);
      span.setAttribute("server.port", Urls.portOf(uri));
    }
  }

  public static void inject(
      TextMapPropagator propagator, Context inside, Observation.Context call) {
    ClientHttpRequest request = requestOf(call);
    OutgoingHeaders ours = new OutgoingHeaders(propagator, inside, request);
    if (!ours.isEmpty()) {
      ours.addTo(request.getHeaders());
      WatchedHeaders.watch(request, ours);
    }
  }

  public static void release(Observation.Context call) {
    WatchedHeaders.release(requestOf(call));
  }

  public static void describeResponse(Span span, Observation.Context call) {
    int status = statusOf(((ClientRequestObservationContext) call).getResponse());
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

  private static ClientHttpRequest requestOf(Observation.Context call) {
    return requireNonNull(((ClientRequestObservationContext) call).getCarrier());
  }

  private static int statusOf(@Nullable ClientHttpResponse response) {
    try {
      return response == null ? 0 : response.getStatusCode().value();
    } catch (IOException noAnswer) {
      return 0;
    }
  }
}
