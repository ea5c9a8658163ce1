package dev.spanwise.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.net.URI;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * An OTLP receiver on loopback that decodes with the official classes and answers as told. It also
 * keeps, as text, the envelopes that are sent to its {@link #sentryDsn}.
 */
public final class Receiver implements AutoCloseable {
  private static final String TRACES = "/v1/traces";
  private static final String LIVE = "/v1/live";
  private static final String ENVELOPES = "/api/42/envelope/";

  /** An OTLP request, with its unzipped size and the {@code nanoTime} of its arrival. */
  public record Request(
      URI target, Headers headers, int size, ExportTraceServiceRequest body, long at) {
    public List<Span> spans() {
      return body.getResourceSpansList().stream()
          .flatMap(resource -> resource.getScopeSpansList().stream())
          .flatMap(scope -> scope.getSpansList().stream())
          .toList();
    }
  }

  /** Answers one OTLP request. */
  public interface Answer {
    /** Returns the status, or 0 to hang up. An empty body follows unless it has sent its own. */
    int to(Request request, HttpExchange exchange) throws Exception;
  }

  /** Every request but the envelopes, whatever its answer was. */
  public final List<Request> requests = new CopyOnWriteArrayList<>();

  /** Until a test says otherwise, spans that are sent to a wrong path do not arrive. */
  public volatile Answer answer =
      (request, exchange) -> List.of(TRACES, LIVE).contains(request.target().getPath()) ? 200 : 404;

  private final List<Request> accepted = new CopyOnWriteArrayList<>();
  private final List<String> envelopes = new CopyOnWriteArrayList<>();
  private final LoopbackServer server;

  public Receiver() {
    this(0);
  }

  public Receiver(int port) {
    this(LoopbackServer.bind(port));
  }

  /** Takes a server that is bound and not yet started, such as one with TLS. */
  public Receiver(HttpServer bound) {
    server = LoopbackServer.concurrent(bound, this::receive);
  }

  private int receive(HttpExchange exchange) throws Exception {
    byte[] body = LoopbackServer.bodyOf(exchange);
    if (exchange.getRequestURI().getPath().equals(ENVELOPES)) {
      envelopes.add(new String(body, UTF_8));
      return 200;
    }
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
    return status;
  }

  public void acceptAnyPath() {
    answer = (request, exchange) -> 200;
  }

  public int port() {
    return server.port();
  }

  public String url() {
    return server.url();
  }

  public String sentryDsn() {
    return url().replace("//", "//key@") + "/42";
  }

  public List<String> envelopes() {
    return envelopes;
  }

  /** Returns the finished spans that were answered with 200. */
  public List<Span> spans() {
    return acceptedAt(false);
  }

  public List<Span> liveSpans() {
    return acceptedAt(true);
  }

  private List<Span> acceptedAt(boolean live) {
    return accepted.stream()
        .filter(request -> request.target().getPath().endsWith(LIVE) == live)
        .flatMap(request -> request.spans().stream())
        .toList();
  }

  public List<String> names() {
    return spans().stream().map(Span::getName).toList();
  }

  /** Returns the only span of a name. */
  public Span span(String name) {
    List<Span> found = spans().stream().filter(span -> span.getName().equals(name)).toList();
    if (found.size() != 1) {
      throw new AssertionError("Expected one span named \"" + name + "\" among " + names());
    }
    return found.get(0);
  }

  /** Returns every field that was accepted, resources included. */
  public String everything() {
    return accepted.stream().map(Request::body).toList().toString();
  }

  public static Map<String, String> strings(List<KeyValue> attributes) {
    Map<String, String> strings = new HashMap<>();
    attributes.forEach(pair -> strings.put(pair.getKey(), pair.getValue().getStringValue()));
    return strings;
  }

  public static String hex(ByteString id) {
    return HexFormat.of().formatHex(id.toByteArray());
  }

  @Override
  public void close() {
    server.close();
  }
}
