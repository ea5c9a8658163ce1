package dev.spanwise.benchmarks.shop;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicLong;

/** An OTLP endpoint that counts spans without decoding them, so that it takes little CPU. */
final class SpanCounter implements AutoCloseable {
  /** The field numbers from a request down: resource spans, scope spans, spans. */
  private static final int[] PATH = {1, 2, 2};

  private final AtomicLong spans = new AtomicLong();
  private final HttpServer server;

  SpanCounter() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/v1/traces",
        exchange -> {
          spans.addAndGet(
              count(CodedInputStream.newInstance(exchange.getRequestBody().readAllBytes()), 0));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    server.start();
  }

  private static long count(CodedInputStream message, int depth) throws IOException {
    long found = 0;
    for (int tag = message.readTag(); tag != 0; tag = message.readTag()) {
      boolean onPath = WireFormat.getTagFieldNumber(tag) == PATH[depth];
      if (onPath && depth < PATH.length - 1) {
        int outer = message.pushLimit(message.readRawVarint32());
        found += count(message, depth + 1);
        message.popLimit(outer);
      } else {
        found += onPath ? 1 : 0;
        message.skipField(tag);
      }
    }
    return found;
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  long spans() {
    return spans.get();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
