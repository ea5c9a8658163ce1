package dev.spanwise.example.orders;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** The JDK's HTTP client, with a span for each request that is passed on in {@code traceparent}. */
final class TracedClient {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final TextMapPropagator propagator;
  private final URI base;

  TracedClient(OpenTelemetry openTelemetry, URI base) {
    this.propagator = openTelemetry.getPropagators().getTextMapPropagator();
    this.base = base;
  }

  /** Returns the body of the answer, whatever its status. */
  String send(String method, String pathAndQuery) throws IOException, InterruptedException {
    URI url = base.resolve(pathAndQuery);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url).method(method, HttpRequest.BodyPublishers.noBody());
    SpanOptions options =
        SpanOptions.named(method + " " + url.getPath())
            .kind(SpanKind.CLIENT)
            .attribute("http.request.method", method)
            .attribute("url.full", url);
    try (Span span = Spans.startSpan(options)) {
      propagator.inject(
          Context.current(), request, (unused, name, value) -> request.header(name, value));
      HttpResponse<String> response =
          client.send(request.build(), HttpResponse.BodyHandlers.ofString());
      span.setAttribute("http.response.status_code", response.statusCode());
      if (response.statusCode() >= 400) {
        span.setStatus(StatusCode.ERROR);
      }
      return response.body();
    }
  }
}
