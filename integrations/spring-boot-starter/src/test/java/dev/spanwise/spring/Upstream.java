package dev.spanwise.spring;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.spanwise.testing.LoopbackServer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Another service, which notes the headers of each request. */
public final class Upstream implements AutoCloseable {
  final List<String> traceparents = new CopyOnWriteArrayList<>();
  private volatile Headers last = new Headers();
  private final LoopbackServer server = LoopbackServer.serial(this::note);

  private int note(HttpExchange exchange) {
    last = exchange.getRequestHeaders();
    traceparents.add(String.join(",", header("traceparent")));
    return exchange.getRequestURI().getPath().equals("/down") ? 503 : 200;
  }

  /** Returns each line of a header in the last request. */
  public List<String> header(String name) {
    return last.getOrDefault(name, List.of());
  }

  public String url() {
    return server.url();
  }

  @Override
  public void close() {
    server.close();
  }
}
