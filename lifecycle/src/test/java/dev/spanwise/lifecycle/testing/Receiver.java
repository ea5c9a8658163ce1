package dev.spanwise.lifecycle.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;

/** An OTLP and Sentry endpoint on loopback, for what other processes export. */
public final class Receiver implements AutoCloseable {
  private final List<ExportTraceServiceRequest> requests = new CopyOnWriteArrayList<>();
  private final List<String> envelopes = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  public Receiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    accept("/v1/traces", body -> requests.add(ExportTraceServiceRequest.parseFrom(body)));
    accept("/api/42/envelope/", body -> envelopes.add(new String(body.readAllBytes(), UTF_8)));
    server.start();
  }

  private interface Reader {
    void read(InputStream body) throws IOException;
  }

  private void accept(String path, Reader reader) {
    server.createContext(
        path,
        exchange -> {
          reader.read(bodyOf(exchange));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
  }

  private static InputStream bodyOf(HttpExchange exchange) throws IOException {
    boolean gzip = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
    return gzip ? new GZIPInputStream(exchange.getRequestBody()) : exchange.getRequestBody();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public String sentryDsn() {
    return url().replace("//", "//key@") + "/42";
  }

  public List<String> envelopes() {
    return envelopes;
  }

  public List<Span> spans() {
    return requests.stream()
        .flatMap(request -> request.getResourceSpansList().stream())
        .flatMap(resource -> resource.getScopeSpansList().stream())
        .flatMap(scope -> scope.getSpansList().stream())
        .toList();
  }

  /** Returns the only span of a name. */
  public Span span(String name) {
    List<Span> found = spans().stream().filter(span -> span.getName().equals(name)).toList();
    assertThat(found).as("%s in%n%s", name, tree()).hasSize(1);
    return found.get(0);
  }

  /** Returns every field that arrived, resources included. */
  public String everything() {
    return requests.toString();
  }

  public String tree() {
    return Trees.drawRows(spans().stream().map(Receiver::rowOf).toList());
  }

  private static Trees.Row rowOf(Span span) {
    Map<String, Object> attributes = new HashMap<>();
    span.getAttributesList()
        .forEach(pair -> attributes.put(pair.getKey(), pair.getValue().getStringValue()));
    return new Trees.Row(
        hex(span.getSpanId()),
        hex(span.getParentSpanId()),
        span.getStartTimeUnixNano(),
        span.getName(),
        span.getStatus().getCode().name().replace("STATUS_CODE_", ""),
        span.getEventsList().stream().map(Span.Event::getName).toList(),
        attributes);
  }

  public static String hex(ByteString id) {
    return HexFormat.of().formatHex(id.toByteArray());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
