package dev.spanwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.Contexts;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The start of a test of the facade, which runs on our engine and on the stock SDK. */
@ParameterizedClass
@ValueSource(strings = {"spanwise", "stock"})
abstract class OnEachEngine {
  @Parameter String engineName;

  private final List<SpanData> exported = Collections.synchronizedList(new ArrayList<>());
  private Scope clean;
  OpenTelemetry engine;
  Tracer tracer;

  @BeforeEach
  void install() {
    clean = Contexts.enterBoundary(Context.root());
    engine = isOurs() ? Exporters.builder(exported).build() : stock();
    tracer = engine.getTracer("plain");
    Spans.install(engine);
  }

  private OpenTelemetry stock() {
    SpanProcessor processor = SimpleSpanProcessor.create(Exporters.into(exported));
    return OpenTelemetrySdk.builder()
        .setTracerProvider(SdkTracerProvider.builder().addSpanProcessor(processor).build())
        .build();
  }

  @AfterEach
  void uninstall() throws Exception {
    Spans.install(OpenTelemetry.noop());
    ((AutoCloseable) engine).close();
    clean.close();
  }

  boolean isOurs() {
    return engineName.equals("spanwise");
  }

  List<SpanData> spans() {
    if (engine instanceof Spanwise spanwise) {
      spanwise.flush();
    }
    return List.copyOf(exported);
  }

  SpanData span(String name) {
    List<SpanData> named = spans().stream().filter(span -> span.getName().equals(name)).toList();
    assertThat(named).as(name).hasSize(1);
    return named.get(0);
  }

  static String idOf(io.opentelemetry.api.trace.Span span) {
    return span.getSpanContext().getSpanId();
  }

  /** Asserts the parent of a next span, started through a plain tracer and through the facade. */
  void assertNextParentIs(io.opentelemetry.api.trace.Span parent) {
    String name = UUID.randomUUID().toString();
    tracer.spanBuilder(name + " plain").startSpan().end();
    Spans.startSpan(name).end();
    String expected = parent == null ? SpanId.getInvalid() : idOf(parent);
    assertThat(span(name + " plain").getParentSpanId()).as("through a tracer").isEqualTo(expected);
    assertThat(span(name).getParentSpanId()).as("through the facade").isEqualTo(expected);
  }

  static void elsewhere(Runnable work) {
    CompletableFuture.runAsync(work, task -> new Thread(task).start()).join();
  }
}
