package dev.spanwise.testing;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the spans in OTLP and Zipkin requests, without the cost of decoding them. */
public final class CountingReceiver implements AutoCloseable {
  private static final Map<String, int[]> FIELDS_DOWN_TO_SPANS =
      Map.of("/v1/traces", new int[] {1, 2, 2}, "/api/v2/spans", new int[] {1});

  public final AtomicLong spans = new AtomicLong();
  public final AtomicLong bytes = new AtomicLong();
  private final LoopbackServer server = LoopbackServer.serial(this::receive);

  public String url() {
    return server.url();
  }

  private int receive(HttpExchange exchange) throws IOException {
    int[] fields = FIELDS_DOWN_TO_SPANS.get(exchange.getRequestURI().getPath());
    if (fields == null) {
      return 404;
    }
    byte[] body = exchange.getRequestBody().readAllBytes();
    bytes.addAndGet(body.length);
    spans.addAndGet(count(CodedInputStream.newInstance(body), fields, 0));
    return 200;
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
    server.close();
  }
}
