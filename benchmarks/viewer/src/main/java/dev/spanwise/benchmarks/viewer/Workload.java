package dev.spanwise.benchmarks.viewer;

import com.google.protobuf.ByteString;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded OTLP requests, in the batches of 512 spans that SDKs send. */
final class Workload {
  static final int BATCH = 512;

  private final Random random = new Random(1);
  private final long start = (System.currentTimeMillis() - 3_600_000) * 1_000_000;

  /** Nine-span requests, of 4 services and 20 routes; one in 50 fails. A trace may span batches. */
  List<byte[]> requests(int traces) {
    List<byte[]> bodies = new ArrayList<>();
    List<List<Span>> queues = Stream.<List<Span>>generate(ArrayList::new).limit(4).toList();
    for (int trace = 0; trace < traces; trace++) {
      List<Span> queue = queues.get(trace % 4);
      queue.addAll(request(trace));
      if (queue.size() >= BATCH || trace >= traces - 4) {
        List<Span> batch = queue.subList(0, trace >= traces - 4 ? queue.size() : BATCH);
        bodies.add(encode("service" + trace % 4, batch));
        batch.clear();
      }
    }
    return bodies;
  }

  private List<Span> request(int number) {
    ByteString trace = id(16);
    long from = start + number * 30_000_000L;
    long to = from + (long) (20e6 * Math.exp(random.nextGaussian())) + 1_000_000;
    String resource = "/things" + random.nextInt(20);
    String route = resource + "/{id}";
    boolean failed = random.nextInt(50) == 0;
    Span.Builder root =
        span(trace, ByteString.EMPTY, "GET " + route, from, to)
            .setKind(Span.SpanKind.SPAN_KIND_SERVER)
            .addAllAttributes(
                attributes(
                    "spanwise.route",
                    route,
                    "spanwise.event_type",
                    "http",
                    "spanwise.controller",
                    "ThingController",
                    "spanwise.handler",
                    "getThing",
                    "http.request.method",
                    "GET",
                    "http.route",
                    route,
                    "http.response.status_code",
                    failed ? "500" : "200",
                    "url.path",
                    resource + "/" + number,
                    "user.id",
                    "user" + random.nextInt(10_000)));
    if (failed) {
      root.getStatusBuilder().setCodeValue(2).setMessage("SocketTimeoutException: read timed out");
    }
    List<Span> spans = new ArrayList<>();
    addInterceptors(spans, root, "before", from);
    spans.add(
        span(trace, root.getSpanId(), "Arguments:resolve", from + 300_000, from + 400_000).build());
    spans.add(
        span(trace, root.getSpanId(), "Handler:" + route, from + 400_000, to - 300_000)
            .addAllAttributes(
                attributes(
                    "spanwise.controller", "ThingController", "spanwise.handler", "getThing"))
            .build());
    addInterceptors(spans, root, "after", to - 300_000);
    spans.add(root.build());
    return spans;
  }

  private void addInterceptors(List<Span> spans, Span.Builder root, String stage, long from) {
    ByteString trace = root.getTraceId();
    Span phase =
        span(trace, root.getSpanId(), "Interceptors:" + stage, from, from + 300_000).build();
    Span guard =
        span(trace, phase.getSpanId(), "Interceptor:AuthGuard", from, from + 200_000)
            .addAllAttributes(attributes("spanwise.interceptor.stage", stage))
            .build();
    spans.add(span(trace, guard.getSpanId(), "Arguments:resolve", from, from + 100_000).build());
    spans.add(guard);
    spans.add(phase);
  }

  /** One trace: a root, a step for each hundred spans, and queries below the steps. */
  List<byte[]> largeTrace(String traceId, int size) {
    ByteString trace = ByteString.fromHex(traceId);
    Span root = span(trace, ByteString.EMPTY, "import", start, start + size * 1_000_000L).build();
    List<Span> spans = new ArrayList<>(List.of(root));
    Span step = root;
    for (int i = 1; i < size; i++) {
      long from = start + i * 1_000_000L;
      if (i % 100 == 1) {
        step = span(trace, root.getSpanId(), "step " + i / 100, from, from + 99_900_000).build();
        spans.add(step);
      } else {
        spans.add(
            span(trace, step.getSpanId(), "INSERT rows", from, from + 800_000)
                .addAllAttributes(attributes("row", "" + i))
                .build());
      }
    }
    List<byte[]> bodies = new ArrayList<>();
    for (int i = 0; i < size; i += BATCH) {
      bodies.add(encode("importer", spans.subList(i, Math.min(size, i + BATCH))));
    }
    return bodies;
  }

  private Span.Builder span(ByteString trace, ByteString parent, String name, long from, long to) {
    return Span.newBuilder()
        .setTraceId(trace)
        .setSpanId(id(8))
        .setParentSpanId(parent)
        .setName(name)
        .setKind(Span.SpanKind.SPAN_KIND_INTERNAL)
        .setFlags(0x103)
        .setStartTimeUnixNano(from)
        .setEndTimeUnixNano(to);
  }

  private ByteString id(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return ByteString.copyFrom(bytes);
  }

  private static List<KeyValue> attributes(String... keysAndValues) {
    return IntStream.range(0, keysAndValues.length / 2)
        .mapToObj(
            i ->
                KeyValue.newBuilder()
                    .setKey(keysAndValues[2 * i])
                    .setValue(AnyValue.newBuilder().setStringValue(keysAndValues[2 * i + 1]))
                    .build())
        .toList();
  }

  private static byte[] encode(String service, List<Span> spans) {
    ExportTraceServiceRequest.Builder request = ExportTraceServiceRequest.newBuilder();
    ResourceSpans.Builder resource = request.addResourceSpansBuilder();
    resource
        .getResourceBuilder()
        .addAllAttributes(
            attributes(
                "service.name",
                service,
                "telemetry.sdk.language",
                "java",
                "telemetry.sdk.name",
                "spanwise",
                "telemetry.sdk.version",
                "0.1.0"));
    resource.addScopeSpansBuilder().addAllSpans(spans);
    return request.build().toByteArray();
  }
}
