package dev.spanwise.spring;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Another service, which notes the {@code traceparent} of each request. */
final class Upstream implements AutoCloseable {
  final List<String> traceparents = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  Upstream() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          traceparents.add(
              String.join(
                  ",", exchange.getRequestHeaders().getOrDefault("traceparent", List.of())));
          exchange.sendResponseHeaders(
              exchange.getRequestURI().getPath().equals("/down") ? 503 : 200, -1);
          exchange.close();
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
