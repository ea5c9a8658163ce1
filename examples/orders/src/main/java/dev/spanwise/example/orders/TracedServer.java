package dev.spanwise.example.orders;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** The JDK's HTTP server, with a span for each request that continues the caller's trace. */
final class TracedServer implements AutoCloseable {
  interface Handler {
    String answer(String query) throws Exception;
  }

  private static final TextMapGetter<Headers> HEADERS =
      new TextMapGetter<>() {
        @Override
        @SuppressWarnings("deprecation") // abstract in older versions of the API
        public Iterable<String> keys(Headers headers) {
          return headers.keySet();
        }

        @Override
        public @Nullable String get(@Nullable Headers headers, String name) {
          List<String> values = headers == null ? null : headers.get(name);
          return values == null ? null : String.join(",", values);
        }
      };

  private final TextMapPropagator propagator;
  private final ExecutorService workers = Executors.newCachedThreadPool();
  private final HttpServer server;

  TracedServer(OpenTelemetry openTelemetry) throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true"); // or each answer waits 40 ms
    propagator = openTelemetry.getPropagators().getTextMapPropagator();
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(workers);
    server.start();
  }

  URI address() {
    return URI.create("http://localhost:" + server.getAddress().getPort());
  }

  void route(String path, Handler handler) {
    server.createContext(
        path,
        exchange -> {
          SpanOptions options =
              SpanOptions.named(exchange.getRequestMethod() + " " + path)
                  .kind(SpanKind.SERVER)
                  .parentContext(
                      propagator.extract(Context.root(), exchange.getRequestHeaders(), HEADERS))
                  .attribute("http.request.method", exchange.getRequestMethod())
                  .attribute("http.route", path);
          try (exchange) {
            Spans.runInSpan(options, span -> respond(exchange, handler, span));
          }
        });
  }

  private static void respond(HttpExchange exchange, Handler handler, Span span)
      throws IOException {
    int status = 200;
    String body;
    try {
      body = handler.answer(Objects.toString(exchange.getRequestURI().getQuery(), ""));
    } catch (Exception failure) {
      status = 500;
      body = "The request failed.";
      span.setStatus(StatusCode.ERROR).setAttribute("error.type", failure.getClass().getName());
    }
    span.setAttribute("http.response.status_code", status);
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(UTF_8));
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdown();
  }
}
