package dev.spanwise.stress;

import static io.opentelemetry.api.common.AttributeKey.longKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import com.google.protobuf.ByteString;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.Sizes;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.Trimmer;
import dev.spanwise.internal.otlp.OtlpEncoder;
import dev.spanwise.internal.span.EngineSpan;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Any span must decode with the official classes, to exactly what was recorded. */
public final class EncoderFuzzing {
  private static final OtlpEncoder ENCODER = new OtlpEncoder(Recorded.RESOURCE);

  private EncoderFuzzing() {}

  public static void fuzzerTestOneInput(FuzzedDataProvider data) throws IOException {
    EngineSpan span = Recorded.newRoot(text(data));
    while (data.remainingBytes() > 0) {
      switch (data.consumeInt(0, 5)) {
        case 0 ->
            span.addEvent(
                text(data),
                Attributes.of(stringKey("k"), text(data)),
                data.consumeLong(),
                NANOSECONDS);
        case 1 -> span.setStatus(data.pickValue(StatusCode.values()), text(data));
        case 2 ->
            span.addLink(
                SpanContext.create(
                    text(data),
                    SpanId.fromLong(data.consumeLong()),
                    TraceFlags.fromByte(data.consumeByte()),
                    TraceState.getDefault()),
                Attributes.of(longKey("k"), data.consumeLong()));
        default -> span.setAttribute(text(data), value(data, 0));
      }
    }
    span.end();
    SpanRecord record = span.snapshot();
    check(record);
    SpanRecord trimmed = Trimmer.fit(record, 4096);
    require(Sizes.of(trimmed) <= 4096, "size after trimming");
    check(trimmed);
  }

  private static void check(SpanRecord record) throws IOException {
    ENCODER.encode(List.of(record, record));
    var decoded =
        ExportTraceServiceRequest.parseFrom(ByteBuffer.wrap(ENCODER.buffer(), 0, ENCODER.size()))
            .getResourceSpans(0)
            .getScopeSpans(0)
            .getSpans(1);
    require(decoded.getName().equals(valid(record.name)), "name");
    require(decoded.getStatus().getMessage().equals(valid(record.statusDescription())), "status");
    require(decoded.getAttributesList().equals(expected(record.attributes)), "attributes");
    require(decoded.getEventsCount() == record.events().size(), "events");
    for (int i = 0; i < record.events().size(); i++) {
      require(decoded.getEvents(i).getTimeUnixNano() == record.events().get(i).epochNanos, "time");
      require(
          decoded
              .getEvents(i)
              .getAttributesList()
              .equals(expected(record.events().get(i).attributes)),
          "event");
    }
    require(decoded.getLinksCount() == record.links().size(), "links");
  }

  private static String text(FuzzedDataProvider data) {
    String text = data.consumeString(12) + (data.consumeBoolean() ? data.consumeChar() : "");
    return text.repeat(data.consumeInt(0, 15) == 1 ? data.consumeInt(0, 3000) : 1);
  }

  private static @Nullable Object value(FuzzedDataProvider data, int depth) {
    return switch (data.consumeInt(0, depth > 40 ? 5 : 7)) {
      case 0 -> null;
      case 1 -> data.consumeLong();
      case 2 -> data.consumeDouble();
      case 3 -> data.consumeBoolean();
      case 4 -> data.consumeBytes(data.consumeInt(0, 200));
      case 5 -> text(data);
      case 6 -> Arrays.asList(value(data, depth + 1), value(data, depth + 1));
      default -> Collections.singletonMap(text(data), value(data, depth + 1));
    };
  }

  private static List<KeyValue> expected(Object[] attributes) {
    List<KeyValue> pairs = new ArrayList<>();
    for (int slot = 0; slot < FlatAttributes.usedSlots(attributes); slot += 2) {
      pairs.add(pair(attributes[slot], attributes[slot + 1]));
    }
    return pairs;
  }

  private static KeyValue pair(Object key, Object value) {
    return KeyValue.newBuilder().setKey(valid((String) key)).setValue(any(value)).build();
  }

  private static AnyValue any(Object value) {
    AnyValue.Builder any = AnyValue.newBuilder();
    if (value instanceof String text) {
      any.setStringValue(valid(text));
    } else if (value instanceof Long number) {
      any.setIntValue(number);
    } else if (value instanceof Double number) {
      any.setDoubleValue(number);
    } else if (value instanceof Boolean flag) {
      any.setBoolValue(flag);
    } else if (value instanceof byte[] bytes) {
      any.setBytesValue(ByteString.copyFrom(bytes));
    } else if (value instanceof List<?> list) {
      any.getArrayValueBuilder().addAllValues(list.stream().map(EncoderFuzzing::any).toList());
    } else if (value instanceof Map<?, ?> map) {
      any.getKvlistValueBuilder()
          .addAllValues(
              map.entrySet().stream()
                  .map(entry -> pair(entry.getKey(), entry.getValue()))
                  .toList());
    }
    return any.build();
  }

  private static String valid(String text) {
    return new String(text.getBytes(UTF_8), UTF_8);
  }

  static void require(boolean holds, String what) {
    if (!holds) {
      throw new AssertionError("Wrong " + what);
    }
  }
}
