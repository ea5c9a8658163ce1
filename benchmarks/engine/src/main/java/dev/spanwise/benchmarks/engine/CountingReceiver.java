package dev.spanwise.benchmarks.engine;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the spans in OTLP and Zipkin requests, without the cost of decoding them. */
final class CountingReceiver implements AutoCloseable {
  final AtomicLong spans = new AtomicLong();
  final AtomicLong bytes = new AtomicLong();
  private final HttpServer server;

  CountingReceiver() throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/v1/traces", exchange -> receive(exchange, 1, 2, 2));
    server.createContext("/api/v2/spans", exchange -> receive(exchange, 1));
    server.start();
  }

  String endpoint() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private void receive(HttpExchange exchange, int... fieldsDownToSpans) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      bytes.addAndGet(body.length);
      spans.addAndGet(count(CodedInputStream.newInstance(body), fieldsDownToSpans, 0));
      exchange.sendResponseHeaders(200, -1);
    }
  }

  private static int count(CodedInputStream in, int[] fields, int depth) throws IOException {
    int count = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      boolean wanted = WireFormat.getTagFieldNumber(tag) == fields[depth];
      if (wanted && depth + 1 < fields.length) {
        int outer = in.pushLimit(in.readRawVarint32());
        count += count(in, fields, depth + 1);
        in.popLimit(outer);
      } else {
        in.skipField(tag);
        count += wanted ? 1 : 0;
      }
    }
    return count;
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
