package dev.spanwise.viewer.internal.http;

import dev.spanwise.viewer.internal.io.Refusal;
import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.exc.JacksonIOException;

/** Hands each request to the part that serves it, and turns a failure into an answer. */
final class Router extends Handler.Abstract {
  private static final Logger LOGGER = LoggerFactory.getLogger(Router.class);

  private final Guard guard;
  private final Receiver receiver;
  private final Api api;

  Router(Guard guard, Receiver receiver, Api api) {
    this.guard = guard;
    this.receiver = receiver;
    this.api = api;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    Exchange exchange = new Exchange(request, response);
    try {
      try {
        if (guard.admit(exchange)) {
          route(exchange);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        if (response.isCommitted() || e instanceof JacksonIOException) {
          throw e;
        }
        exchange.refuse(toRefusal(e));
      }
      callback.succeeded();
    } catch (IOException | RuntimeException e) {
      callback.failed(e);
    }
    return true;
  }

  private static Refusal toRefusal(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    LOGGER.warn("A request failed", failure);
    return failure instanceof OutOfMemoryError
        ? Refusal.tryLater("the viewer is short of memory")
        : new Refusal(500, "the viewer failed; its log says why");
  }

  private void route(Exchange exchange) throws IOException {
    String path = exchange.path();
    if (path.equals("/v1/traces") || path.equals("/v1/live")) {
      require(exchange, "POST");
      receiver.receive(exchange, path.equals("/v1/live"));
    } else if (path.startsWith("/v1/")) {
      throw Refusal.notFound("the viewer takes only spans, at /v1/traces and /v1/live");
    } else if (path.equals("/api/import")) {
      require(exchange, "POST");
      receiver.upload(exchange);
    } else if (path.startsWith("/api/")) {
      require(exchange, "GET", "HEAD");
      api.get(exchange);
    } else {
      require(exchange, "GET", "HEAD");
      Assets.get(exchange);
    }
  }

  private static void require(Exchange exchange, String... methods) {
    if (!List.of(methods).contains(exchange.method())) {
      exchange.setHeader("Allow", String.join(", ", methods));
      String hint = exchange.method().equals("POST") ? "; spans go to /v1/traces" : "";
      throw new Refusal(405, Refusal.quote(exchange.path()) + " takes " + methods[0] + hint);
    }
  }
}
