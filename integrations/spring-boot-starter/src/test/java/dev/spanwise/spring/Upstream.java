package dev.spanwise.spring;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Another service, which notes the headers of each request. */
public final class Upstream implements AutoCloseable {
  final List<String> traceparents = new CopyOnWriteArrayList<>();
  private volatile Headers last = new Headers();
  private final HttpServer server;

  public Upstream() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          last = exchange.getRequestHeaders();
          traceparents.add(
              String.join(
                  ",", exchange.getRequestHeaders().getOrDefault("traceparent", List.of())));
          exchange.sendResponseHeaders(
              exchange.getRequestURI().getPath().equals("/down") ? 503 : 200, -1);
          exchange.close();
        });
    server.start();
  }

  /** Returns each line of a header in the last request. */
  public List<String> header(String name) {
    return last.getOrDefault(name, List.of());
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
