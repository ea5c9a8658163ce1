package dev.spanwise.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.Status;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import tools.jackson.core.JsonGenerator;

/** Spans for tests. Times are milliseconds after {@link #EPOCH}. */
final class Samples {
  static final Instant EPOCH = Instant.parse("2026-03-01T12:00:00Z");

  static final String STACK =
      """
      java.lang.IllegalStateException: card declined
      \tat com.shop.Payments.charge(Payments.java:42)
      \tat java.base/java.lang.reflect.Method.invoke(Method.java:568)
      \tat org.springframework.web.servlet.DispatcherServlet.doDispatch(DispatcherServlet.java:1089)
      Caused by: java.net.SocketTimeoutException: Read timed out
      \tat com.shop.Gateway.post(Gateway.java:7)
      """;

  private Samples() {}

  static String traceId(long trace) {
    return "%032x".formatted(trace);
  }

  static String spanId(long span) {
    return HexFormat.of().toHexDigits(span);
  }

  static long nanos(long millis) {
    return (EPOCH.toEpochMilli() + millis) * 1_000_000;
  }

  /** A parent of 0 makes a root, and an end of -1 an open span. */
  static Span.Builder span(long trace, long id, long parent, String name, long start, long end) {
    return Span.newBuilder()
        .setTraceId(ByteString.copyFrom(ByteBuffer.allocate(16).putLong(8, trace)))
        .setSpanId(ByteString.fromHex(spanId(id)))
        .setParentSpanId(parent == 0 ? ByteString.EMPTY : ByteString.fromHex(spanId(parent)))
        .setName(name)
        .setStartTimeUnixNano(nanos(start))
        .setEndTimeUnixNano(end == -1 ? 0 : nanos(end));
  }

  static Span.Builder with(Span.Builder span, Object... keysAndValues) {
    for (int i = 0; i < keysAndValues.length; i += 2) {
      span.addAttributes(attribute((String) keysAndValues[i], keysAndValues[i + 1]));
    }
    return span;
  }

  static Span.Builder failed(Span.Builder span, String message) {
    return span.setStatus(
            Status.newBuilder().setCode(Status.StatusCode.STATUS_CODE_ERROR).setMessage(message))
        .addEvents(
            Span.Event.newBuilder()
                .setName("exception")
                .setTimeUnixNano(span.getEndTimeUnixNano())
                .addAttributes(attribute("exception.stacktrace", STACK)));
  }

  static KeyValue attribute(String key, Object value) {
    AnyValue.Builder any = AnyValue.newBuilder();
    if (value instanceof AnyValue given) {
      any.mergeFrom(given);
    } else if (value instanceof Double number) {
      any.setDoubleValue(number);
    } else if (value instanceof Number number) {
      any.setIntValue(number.longValue());
    } else if (value instanceof Boolean flag) {
      any.setBoolValue(flag);
    } else {
      any.setStringValue((String) value);
    }
    return KeyValue.newBuilder().setKey(key).setValue(any).build();
  }

  static ExportTraceServiceRequest request(String service, Span.Builder... spans) {
    return request(service, List.of(spans));
  }

  static ExportTraceServiceRequest request(String service, List<Span.Builder> spans) {
    ExportTraceServiceRequest.Builder request = ExportTraceServiceRequest.newBuilder();
    ResourceSpans.Builder resource = request.addResourceSpansBuilder();
    resource.getResourceBuilder().addAttributes(attribute("service.name", service));
    spans.forEach(resource.addScopeSpansBuilder()::addSpans);
    return request.build();
  }

  /** 2 ms before, 1 for arguments, then the handler, 3 after, 1 for the response, 3 outside. */
  static List<Span.Builder> lifecycleRequest(long trace, String route, long start, long handler) {
    long after = start + 5 + handler;
    return List.of(
        with(
            span(trace, 1, 0, "GET " + route, start, after + 5),
            "spanwise.route",
            route,
            "spanwise.event_type",
            "http"),
        span(trace, 2, 1, "Interceptors:before", start + 2, start + 4),
        span(trace, 3, 2, "Interceptor:AuthGuard", start + 2, start + 4),
        span(trace, 4, 3, "Arguments:resolve", start + 2, start + 3),
        span(trace, 5, 1, "Arguments:resolve", start + 4, start + 5),
        span(trace, 6, 1, "Handler:" + route, start + 5, after),
        span(trace, 7, 1, "Interceptors:after", after, after + 3),
        span(trace, 8, 1, "Response:write", after + 3, after + 4));
  }

  /**
   * Two model calls, of 10 + 5 and 20 + 7 tokens, around a tool call. The agent repeats the sum.
   */
  static List<Span.Builder> agentRun(long trace, String question) {
    String asked =
        "{\"role\":\"user\",\"parts\":[{\"type\":\"text\",\"content\":\"" + question + "\"}]}";
    String call =
        """
        {"role":"assistant","parts":[{"type":"tool_call","id":"c1","name":"find_order",
          "arguments":{"order":9007199254740993}}]}""";
    String result =
        """
        {"role":"tool","parts":[{"type":"tool_call_response","id":"c1","response":"shipped"}]}""";
    String answer =
        """
        [{"role":"assistant","parts":[{"type":"text","content":"It is on its way."}]}]""";
    return List.of(
        with(
            span(trace, 1, 0, "invoke_agent support", 0, 1000),
            "gen_ai.operation.name",
            "invoke_agent",
            "gen_ai.agent.name",
            "support",
            "gen_ai.usage.input_tokens",
            30,
            "gen_ai.usage.output_tokens",
            12,
            "gen_ai.input.messages",
            "[" + asked + "]",
            "gen_ai.output.messages",
            answer),
        with(
            chat(trace, 2, 0, 10, 5),
            "gen_ai.response.time_to_first_chunk",
            0.12,
            "gen_ai.input.messages",
            "[" + asked + "]",
            "gen_ai.output.messages",
            "[" + call + "]"),
        with(
            span(trace, 3, 1, "execute_tool find_order", 400, 500),
            "gen_ai.operation.name",
            "execute_tool",
            "gen_ai.tool.name",
            "find_order",
            "gen_ai.tool.call.id",
            "c1"),
        with(
            chat(trace, 4, 500, 20, 7),
            "gen_ai.input.messages",
            List.of(asked, call, result).toString(),
            "gen_ai.output.messages",
            answer));
  }

  static Span.Builder chat(long trace, long id, long start, int tokensIn, int tokensOut) {
    return with(
        span(trace, id, 1, "chat small", start, start + 400),
        "gen_ai.operation.name",
        "chat",
        "gen_ai.request.model",
        "small",
        "gen_ai.usage.input_tokens",
        tokensIn,
        "gen_ai.usage.output_tokens",
        tokensOut);
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }

  static String json(Message message) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JsonGenerator json = Json.generator(out)) {
      new OtlpJsonWriter(json).message(message);
    }
    return out.toString(UTF_8);
  }
}
