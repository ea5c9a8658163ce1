package dev.spanwise;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.GZIPInputStream;

/** An OTLP receiver on loopback that decodes with the official classes and answers as told. */
final class Receiver implements AutoCloseable {
  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  record Request(URI target, Headers headers, int size, ExportTraceServiceRequest body, long at) {
    List<Span> spans() {
      return body.getResourceSpansList().stream()
          .flatMap(resource -> resource.getScopeSpansList().stream())
          .flatMap(scope -> scope.getSpansList().stream())
          .toList();
    }
  }

  interface Answer {
    /** Returns the status, or 0 to hang up. Sends an empty body unless it has sent its own. */
    int to(Request request, HttpExchange exchange) throws Exception;
  }

  final List<Request> requests = new CopyOnWriteArrayList<>();
  private final List<Request> accepted = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  volatile Answer answer = (request, exchange) -> 200;

  Receiver() {
    this(0);
  }

  Receiver(int port) {
    this(() -> HttpServer.create(loopback(port), 0));
  }

  Receiver(Callable<HttpServer> bound) {
    try {
      server = bound.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** Returns a port that was free a moment ago. */
  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Returns a builder that sends to an endpoint and ignores this machine's environment. */
  static SpanwiseBuilder builder(String endpoint) {
    return Spanwise.builder()
        .environment(Map.of())
        .setting("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint);
  }

  SpanwiseBuilder builder() {
    return builder(url());
  }

  int port() {
    return server.getAddress().getPort();
  }

  String url() {
    return "http://127.0.0.1:" + port();
  }

  /** Returns the finished spans that were answered with 200. */
  List<Span> spans() {
    return acceptedAt(false);
  }

  List<Span> liveSpans() {
    return acceptedAt(true);
  }

  List<String> names() {
    return spans().stream().map(Span::getName).toList();
  }

  Span span(String name) {
    return spans().stream().filter(span -> span.getName().equals(name)).findFirst().orElseThrow();
  }

  static Map<String, String> strings(List<io.opentelemetry.proto.common.v1.KeyValue> attributes) {
    Map<String, String> strings = new HashMap<>();
    attributes.forEach(pair -> strings.put(pair.getKey(), pair.getValue().getStringValue()));
    return strings;
  }

  private List<Span> acceptedAt(boolean live) {
    return accepted.stream()
        .filter(request -> request.target().getPath().endsWith("/v1/live") == live)
        .flatMap(request -> request.spans().stream())
        .toList();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      InputStream in = exchange.getRequestBody();
      boolean zipped = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
      byte[] body = (zipped ? new GZIPInputStream(in) : in).readAllBytes();
      Request request =
          new Request(
              exchange.getRequestURI(),
              exchange.getRequestHeaders(),
              body.length,
              ExportTraceServiceRequest.parseFrom(body),
              System.nanoTime());
      requests.add(request);
      int status = answer.to(request, exchange);
      if (status == 200) {
        accepted.add(request);
      }
      if (status != 0 && exchange.getResponseCode() < 0) {
        exchange.sendResponseHeaders(status, -1);
      }
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
