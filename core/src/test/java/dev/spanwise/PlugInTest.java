package dev.spanwise;

import static io.opentelemetry.api.common.AttributeKey.booleanKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.OnEachEngine;
import dev.spanwise.fixtures.WithExporter;
import dev.spanwise.fixtures.WithReceiver;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.context.Context;
import io.opentelemetry.extension.trace.propagation.B3Propagator;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.internal.ExtendedSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import io.opentelemetry.sdk.trace.samplers.SamplingDecision;
import io.opentelemetry.sdk.trace.samplers.SamplingResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** The stock SDK's samplers, propagators and processors on our engine. */
class PlugInTest extends WithExporter {

  private static final class Hooks implements ExtendedSpanProcessor {
    private final BiConsumer<String, ReadableSpan> hook;

    Hooks(BiConsumer<String, ReadableSpan> hook) {
      this.hook = hook;
    }

    @Override
    public void onStart(Context parent, ReadWriteSpan span) {
      hook.accept("start", span);
    }

    @Override
    public void onEnding(ReadWriteSpan span) {
      hook.accept("ending", span);
    }

    @Override
    public void onEnd(ReadableSpan span) {
      hook.accept("end", span);
    }

    @Override
    public boolean isStartRequired() {
      return true;
    }

    @Override
    public boolean isOnEndingRequired() {
      return true;
    }

    @Override
    public boolean isEndRequired() {
      return true;
    }
  }

  @Test
  void aProcessorCanWriteUntilTheEndAndAFailingOneIsContained() {
    builder.addSpanProcessor(
        new Hooks(
            (hook, span) -> {
              throw new NoClassDefFoundError();
            }));
    builder.addSpanProcessor(
        new Hooks(
            (hook, span) -> {
              ((Span) span).setAttribute(hook, span.hasEnded());
              OnEachEngine.elsewhere(() -> ((Span) span).setAttribute(hook + " elsewhere", true));
            }));
    start();
    Spans.startSpan("s").end();
    assertThat(span("s").getAttributes())
        .isEqualTo(
            Attributes.of(
                booleanKey("start"),
                false,
                booleanKey("start elsewhere"),
                true,
                booleanKey("ending"),
                false));
    assertThat(warnings.lines).singleElement().asString().contains("Hooks failed");
  }

  @Test
  void theStandardRatioSamplerDecidesAsTheStockOne() {
    start("OTEL_TRACES_SAMPLER", "traceidratio", "OTEL_TRACES_SAMPLER_ARG", "0.3");
    Sampler stock = Sampler.traceIdRatioBased(0.3);
    Random random = new Random(3);
    for (int i = 0; i < 1000; i++) {
      String traceId = TraceId.fromLongs(1, random.nextLong());
      try (var span = Spans.startSpan(continuing("s", traceId));
          var child = Spans.startSpan("child")) {
        SamplingResult expected =
            stock.shouldSample(
                Context.root(), traceId, "s", SpanKind.INTERNAL, Attributes.empty(), List.of());
        assertThat(span.isRecording())
            .isEqualTo(child.isRecording())
            .isEqualTo(expected.getDecision() != SamplingDecision.DROP);
      }
    }
    assertThat(spans()).hasSizeBetween(500, 700);
  }

  @Test
  void aFailingSamplerIsContained() {
    builder.sampler(
        (Sampler)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Sampler.class},
                (proxy, method, args) -> {
                  throw new IllegalStateException();
                }));
    start();
    Spans.runInSpan("a", span -> Spans.startSpan("b").end());
    assertThat(names()).containsExactly("b", "a");
    assertThat(warnings.lines).singleElement().asString().contains("The sampler");
  }

  @Test
  void propagatorsComeFromTheSettingOrFromCode() {
    start("OTEL_PROPAGATORS", "B3, tracecontext,b3,xray,");
    assertThat(Spans.<Map<String, String>, RuntimeException>inSpan("s", span -> outgoingHeaders()))
        .containsOnlyKeys("b3", "traceparent");
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains("opentelemetry-aws-xray-propagator");
    spanwise.close();

    builder.propagator(B3Propagator.injectingMultiHeaders());
    start();
    assertThat(Spans.<Map<String, String>, RuntimeException>inSpan("s", span -> outgoingHeaders()))
        .containsKey("X-B3-TraceId")
        .doesNotContainKey("traceparent");
  }

  @Test
  void aDisabledEngineKeepsItsPropagators() {
    start("OTEL_SDK_DISABLED", "True");
    Spans.startSpan("s").end();
    assertThat(names()).isEmpty();
    assertThat(spanwise.getPropagators().getTextMapPropagator().fields())
        .contains("traceparent", "baggage");
    assertThat(WithReceiver.engineThreads()).isEmpty();
  }

  @Test
  void aDroppedTraceEndsForProcessorsWithoutBeingExportedByThem() {
    List<String> calls = new ArrayList<>();
    List<SpanData> exportedByProcessor = new ArrayList<>();
    builder.addSpanProcessor(new Hooks((hook, span) -> calls.add(hook)));
    builder.addSpanProcessor(SimpleSpanProcessor.create(Exporters.into(exportedByProcessor)));
    start();
    Spans.runInSpan("ignored", span -> ((AbstractSpan) span).dropTrace());
    assertThat(calls).containsExactly("start", "ending", "end");
    assertThat(exportedByProcessor).isEmpty();
    assertThat(names()).isEmpty();
    assertThat(spanwise.stats().dropped()).containsEntry("ignored", 1L);
  }

  @Test
  void anExporterGetsNoExceptionThatSaysMoreThanItsRedactedAttributes() {
    start("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", "30");
    Spans.startSpan("s")
        .recordException(new IOException("x".repeat(30) + " password=hunter2"))
        .end();
    assertThat(span("s").getEvents().get(0)).isNotInstanceOf(ExceptionEventData.class);
  }
}
