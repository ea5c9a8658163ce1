package dev.spanwise.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.internal.AiSettings;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.Settings;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Installs the stock SDK, which redacts nothing by itself, and records spans and events. */
final class Traced implements BeforeEachCallback, AfterEachCallback {
  private final List<SpanData> spans = Collections.synchronizedList(new ArrayList<>());
  private final List<TracingEvent> events = Collections.synchronizedList(new ArrayList<>());
  private Subscription subscription;

  @Override
  public void beforeEach(ExtensionContext context) {
    sampleWith(Sampler.parentBased(Sampler.alwaysOn()));
    subscription = TypedSpans.addListener(events::add);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    boolean leftActive = Spans.current().getSpanContext().isValid();
    subscription.close();

    Redactor.install(null);
    Spans.install(OpenTelemetry.noop());
    assertThat(leftActive).as("a span is left active").isFalse();
  }

  void sampleWith(Sampler sampler) {
    SdkTracerProvider tracing =
        SdkTracerProvider.builder()
            .setSampler(sampler)
            .addSpanProcessor(SimpleSpanProcessor.create(new Collected(spans)))
            .build();
    Spans.install(OpenTelemetrySdk.builder().setTracerProvider(tracing).build());
  }

  /** Replaces the stock SDK with Spanwise's own engine, which the caller closes. */
  Spanwise startEngine(Map<String, String> settings) {
    return Spanwise.builder()
        .settings(settings)
        .addSpanExporter(new Collected(spans))
        .flushOnExit(false)
        .start();
  }

  void settings(Map<String, String> settings) {
    AiSettings.use(new Settings(Map.of(), Map.of(), settings, Log.SHARED));
  }

  List<TracingEvent> events() {
    assertThat(subscription.flush(Duration.ofSeconds(30))).isTrue();
    return List.copyOf(events);
  }

  /** Returns each event as one line: its type, the span's name and parent, and whatever is set. */
  List<String> story() {
    Map<String, String> names = new HashMap<>();
    events()
        .forEach(
            event -> names.put(event.getExportedSpan().getId(), event.getExportedSpan().getName()));
    return events().stream().map(event -> line(event, names)).toList();
  }

  private static String line(TracingEvent event, Map<String, String> names) {
    ExportedSpan<?> span = event.getExportedSpan();
    assertThat(span.getEndTime() != null)
        .isEqualTo(event.getType() == TracingEventType.SPAN_ENDED && !span.isEvent());
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("in", span.isRootSpan() ? null : names.getOrDefault(span.getParentSpanId(), "?"));
    fields.put("attributes", span.getAttributes());
    fields.put("metadata", span.getMetadata());
    fields.put("input", span.getInput());
    fields.put("output", span.getOutput());
    fields.put("error", span.getErrorInfo());
    fields.put("context", span.getRequestContext());
    fields.put("tags", span.getTags());
    fields.put("event", span.isEvent() ? true : null);
    fields.put("internal", span.isInternal() ? true : null);
    fields
        .values()
        .removeIf(value -> value == null || value.equals(Map.of()) || value.equals(List.of()));
    StringBuilder line = new StringBuilder(event.getType() + " " + span.getName());
    fields.forEach((name, value) -> line.append(' ').append(name).append('=').append(value));
    return line.toString();
  }

  List<SpanData> spans() {
    return List.copyOf(spans);
  }

  SpanData span(String name) {
    List<SpanData> named = spans().stream().filter(span -> span.getName().equals(name)).toList();
    assertThat(named)
        .as("%s among %s", name, spans().stream().map(SpanData::getName).toList())
        .hasSize(1);
    return named.get(0);
  }

  Map<String, Object> attributes(String spanName) {
    Map<String, Object> byName = new TreeMap<>();
    span(spanName).getAttributes().forEach((key, value) -> byName.put(key.getKey(), value));
    return byName;
  }

  /** Returns a map that keeps the order of its names and values. */
  static Map<String, Object> ordered(Object... namesAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      map.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return map;
  }
}
