package dev.spanwise;

import static io.opentelemetry.api.common.AttributeKey.booleanArrayKey;
import static io.opentelemetry.api.common.AttributeKey.booleanKey;
import static io.opentelemetry.api.common.AttributeKey.doubleArrayKey;
import static io.opentelemetry.api.common.AttributeKey.doubleKey;
import static io.opentelemetry.api.common.AttributeKey.longArrayKey;
import static io.opentelemetry.api.common.AttributeKey.longKey;
import static io.opentelemetry.api.common.AttributeKey.stringArrayKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static io.opentelemetry.api.common.AttributeKey.valueKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.common.KeyValue;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes the same random calls on any engine, for the same seed. */
final class RandomCalls {
  private static final List<String> TEXTS =
      List.of("", " ", "a", "name", "\u00e4\u20ac\u0000", "long ".repeat(40));
  private static final List<Throwable> EXCEPTIONS =
      List.of(
          new IOException("disk"),
          new Error(),
          new IllegalStateException("outer", new Exception("inner")));

  private final Random random;
  private final OpenTelemetry engine;
  private final List<Span> spans = new ArrayList<>();

  RandomCalls(long seed, OpenTelemetry engine) {
    this.random = new Random(seed);
    this.engine = engine;
  }

  /** Returns the spans in the order of their starts. */
  List<Span> run() {
    for (int step = 0; step < 150; step++) {
      if (spans.isEmpty() || random.nextInt(12) == 0) {
        spans.add(start());
      } else {
        change(pick(spans));
      }
    }
    spans.forEach(span -> span.end(time(), NANOSECONDS));
    return spans;
  }

  private Span start() {
    Tracer tracer =
        switch (random.nextInt(3)) {
          case 0 -> engine.getTracer("one");
          case 1 -> engine.getTracer("one", "1.0");
          default -> engine.tracerBuilder("two").setSchemaUrl("urn:schema").build();
        };
    SpanBuilder builder = tracer.spanBuilder(textOrNull()).setStartTimestamp(time(), NANOSECONDS);
    for (int calls = random.nextInt(12); calls > 0; calls--) {
      switch (random.nextInt(9)) {
        case 0 -> builder.setSpanKind(pick(Arrays.asList(SpanKind.values())));
        case 1 -> builder.setParent(Context.root().with(Span.wrap(foreignIds())));
        case 2 -> builder.setNoParent();
        case 3 -> builder.addLink(foreignIds());
        case 4 -> builder.addLink(foreignIds(), attributes());
        case 5 -> builder.setAttribute(key(), textOrNull());
        case 6 -> builder.setAllAttributes(attributes());
        case 7 -> typed(builder::setAttribute);
        default ->
            builder.setParent(spans.isEmpty() ? Context.root() : Context.root().with(pick(spans)));
      }
    }
    try (Scope scope = (spans.isEmpty() ? Span.getInvalid() : pick(spans)).makeCurrent()) {
      return builder.startSpan();
    }
  }

  private void change(Span span) {
    switch (random.nextInt(14)) {
      case 0 -> span.setAttribute(key(), pick(TEXTS)); // null is ours to differ on: it removes
      case 1 -> span.setAttribute(key(), random.nextLong());
      case 2 ->
          span.setAttribute(key(), random.nextBoolean()).setAttribute(key(), random.nextDouble());
      case 3 -> span.setAllAttributes(attributes());
      case 4 -> span.addEvent(textOrNull(), attributes(), time(), NANOSECONDS);
      case 5 -> span.addEvent(pick(TEXTS), Instant.ofEpochMilli(time()));
      case 6 -> span.addLink(foreignIds(), attributes());
      case 7 -> span.setStatus(pick(Arrays.asList(StatusCode.values())), textOrNull());
      case 8 -> span.updateName(textOrNull());
      case 9 -> span.recordException(pick(EXCEPTIONS), attributes());
      case 10 -> {
        if (random.nextInt(4) == 0) {
          span.end(time(), MICROSECONDS);
        }
      }
      default -> typed(span::setAttribute);
    }
  }

  @SuppressWarnings("unchecked")
  private void typed(BiConsumer<AttributeKey<Object>, Object> target) {
    String key = key();
    Object[] pair =
        switch (random.nextInt(10)) {
          case 0 -> new Object[] {stringKey(key), textOrNull()};
          case 1 -> new Object[] {longKey(key), pick(List.of(0L, -1L, Long.MIN_VALUE, 300L))};
          case 2 -> new Object[] {doubleKey(key), pick(List.of(0.0, -0.0, Double.NaN, 1e300))};
          case 3 -> new Object[] {booleanKey(key), random.nextBoolean()};
          case 4 -> new Object[] {stringArrayKey(key), listOf(() -> pick(TEXTS))};
          case 5 -> new Object[] {longArrayKey(key), listOf(random::nextLong)};
          case 6 -> new Object[] {doubleArrayKey(key), listOf(random::nextDouble)};
          case 7 -> new Object[] {booleanArrayKey(key), listOf(random::nextBoolean)};
          default -> new Object[] {valueKey(key), value(3)};
        };
    target.accept((AttributeKey<Object>) pair[0], pair[1]);
  }

  private Value<?> value(int depth) {
    return switch (random.nextInt(depth == 0 ? 4 : 7)) {
      case 0 -> Value.of(pick(TEXTS));
      case 1 -> Value.of(random.nextLong());
      case 2 -> Value.of(pick(TEXTS).getBytes(UTF_8));
      case 3 -> Value.empty();
      case 4 -> Value.of(this.<Value<?>>listOf(() -> value(depth - 1)));
      default -> Value.of(KeyValue.of("x", value(depth - 1)), KeyValue.of("y", value(depth - 1)));
    };
  }

  private Attributes attributes() {
    AttributesBuilder builder = Attributes.builder();
    for (int left = random.nextInt(random.nextInt(10) == 0 ? 60 : 5); left > 0; left--) {
      typed(builder::put);
    }
    return builder.build();
  }

  private SpanContext foreignIds() {
    String traceId =
        random.nextInt(5) == 0 ? TraceId.getInvalid() : TraceId.fromLongs(1, random.nextLong());
    String spanId = SpanId.fromLong(random.nextLong());
    TraceFlags flags =
        TraceFlags.fromByte((byte) (random.nextInt(5) == 0 ? 0 : 1 + 2 * random.nextInt(2)));
    TraceState state =
        random.nextBoolean()
            ? TraceState.getDefault()
            : TraceState.builder().put("a", "1").put("b", "2").build();
    return random.nextBoolean()
        ? SpanContext.createFromRemoteParent(traceId, spanId, flags, state)
        : SpanContext.create(traceId, spanId, flags, state);
  }

  private <T> List<T> listOf(Supplier<T> item) {
    return Stream.generate(item).limit(random.nextInt(3)).toList();
  }

  private String key() {
    return "k" + random.nextInt(random.nextBoolean() ? 6 : 200);
  }

  private String textOrNull() {
    return random.nextInt(8) == 0 ? null : pick(TEXTS);
  }

  private long time() {
    return 1L + random.nextInt(1_000_000_000);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
