package dev.spanwise.sentry.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import dev.spanwise.testing.Warnings;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** Gives each test a Sentry to send to, and fails it if Sentry would have discarded anything. */
abstract class WithSentry {
  static final String TRACE = "771a43a4192642f0b136d5159a501700";
  static final String PARENT = "b7ad6b7169203331";
  static final String CALLERS_KEY = "49d0f7386ad645858ae85020e393bef3";

  static final TextMapGetter<Map<String, String>> GETTER =
      new TextMapGetter<>() {
        @Override
        @SuppressWarnings("deprecation") // the interface still demands it
        public Iterable<String> keys(Map<String, String> headers) {
          return headers.keySet();
        }

        @Override
        public String get(Map<String, String> headers, String name) {
          return headers.get(name);
        }
      };

  final FakeSentry sentry = new FakeSentry(0);
  final Receiver otlp = new Receiver();
  @RegisterExtension final Warnings warnings = new Warnings();
  Spanwise spanwise;

  @AfterEach
  void stop() {
    if (spanwise != null) {
      spanwise.close();
    }
    sentry.close();
    otlp.close();
    assertThat(sentry.violations).isEmpty();
  }

  /** Takes settings as {@code NAME=value}. Spans leave only on a flush or in a full batch. */
  SpanwiseBuilder builder(String... settings) {
    SpanwiseBuilder builder =
        Spanwise.builder()
            .setting("OTEL_TRACES_EXPORTER", "none")
            .setting("OTEL_BSP_SCHEDULE_DELAY", "1h")
            .setting("SENTRY_DSN", FakeSentry.dsn(sentry.port()));
    for (String setting : settings) {
      String[] pair = setting.split("=", 2);
      builder.setting(pair[0], pair[1]);
    }
    return builder;
  }

  void start(String... settings) {
    spanwise = builder(settings).start();
  }

  void startWithOtlp(String... settings) {
    spanwise =
        builder(settings)
            .setting("OTEL_TRACES_EXPORTER", "otlp")
            .setting("OTEL_EXPORTER_OTLP_ENDPOINT", otlp.url())
            .start();
  }

  /** Runs a class in a small JVM of its own, with this DSN, and returns all that it prints. */
  String run(Class<?> main, Map<String, String> variables) throws Exception {
    Map<String, String> environment = new HashMap<>(variables);
    environment.putIfAbsent("SENTRY_DSN", FakeSentry.dsn(sentry.port()));
    ChildJvm child =
        ChildJvm.bare(environment, List.of("-XX:TieredStopAtLevel=1", "-Xmx32m"), main);
    child.awaitExit();
    return child.output();
  }

  TextMapPropagator propagator() {
    return spanwise.getPropagators().getTextMapPropagator();
  }

  Context extract(Map<String, String> headers) {
    return propagator().extract(Context.root(), headers, GETTER);
  }

  Map<String, String> inject() {
    Map<String, String> headers = new HashMap<>();
    propagator().inject(Context.current(), headers, Map::put);
    return headers;
  }

  /** Serves a request with these headers, and returns those of a call that it makes. */
  Map<String, String> serve(String name, Map<String, String> headers) {
    SpanOptions request =
        SpanOptions.named(name).kind(SpanKind.SERVER).parentContext(extract(headers));
    return Spans.inSpan(request, span -> inject());
  }

  static void trace(String name) {
    Spans.startSpan(name).end();
  }

  /** Runs work that throws in a span of its own, and swallows what it throws. */
  static void failing(SpanOptions options, Runnable work) {
    assertThatThrownBy(() -> Spans.runInSpan(options, span -> work.run()));
  }

  static void failing(String name, RuntimeException exception) {
    failing(SpanOptions.named(name), () -> raise(exception));
  }

  @SuppressWarnings("DoNotCallSuggester")
  static void raise(RuntimeException exception) {
    throw exception;
  }

  /** Fails on a key that stands twice. */
  static Map<String, String> members(String baggage) {
    return Stream.of(baggage.split(",", -1))
        .map(member -> member.split("=", 2))
        .collect(java.util.stream.Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  static String attribute(JsonNode span, String key) {
    JsonNode attribute = span.get("attributes").get(key);
    return attribute == null ? null : attribute.get("value").asString();
  }

  static JsonNode json(String text) {
    return FakeSentry.JSON.readTree(text.replace('\'', '"'));
  }
}
