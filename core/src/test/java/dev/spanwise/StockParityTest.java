package dev.spanwise;

import static dev.spanwise.Builders.sendingTo;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanLimits;
import io.opentelemetry.sdk.trace.data.LinkData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import io.opentelemetry.sdk.trace.samplers.SamplingDecision;
import io.opentelemetry.sdk.trace.samplers.SamplingResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random calls must export the same from our engine as from the stock SDK, in memory and on the
 * wire.
 */
@Tag("newest-api")
class StockParityTest extends WithReceiver {
  private static final int SEEDS = 60;

  /** Varies by name, adds an attribute and changes the trace state. */
  private static final class BusySampler implements Sampler {
    @Override
    public SamplingResult shouldSample(
        Context parent,
        String traceId,
        String name,
        SpanKind kind,
        Attributes attributes,
        List<LinkData> links) {
      SpanContext ids = Span.fromContext(parent).getSpanContext();
      return new SamplingResult() {
        @Override
        public SamplingDecision getDecision() {
          return name.equals("a")
              ? SamplingDecision.DROP
              : name.equals("name")
                  ? SamplingDecision.RECORD_ONLY
                  : SamplingDecision.RECORD_AND_SAMPLE;
        }

        @Override
        public Attributes getAttributes() {
          return Attributes.of(
              stringKey("k1"),
              "%s %d %d %s".formatted(kind, attributes.size(), links.size(), ids.getTraceFlags()));
        }

        @Override
        public TraceState getUpdatedTraceState(TraceState state) {
          return state.toBuilder().put("seen", "n" + name.length()).build();
        }
      };
    }

    @Override
    public String getDescription() {
      return "busy";
    }
  }

  @ParameterizedTest
  @CsvSource({"128, 2147483647, false", "3, 4, false", "0, 0, false", "40, 30, true"})
  void exportsWhatTheStockSdkExports(int count, int length, boolean ownSampler) {
    List<SpanData> ourData = new CopyOnWriteArrayList<>();
    SpanwiseBuilder ours = sendingTo(receiver).addSpanExporter(Exporters.into(ourData));
    for (String limit : List.of("ATTRIBUTE", "SPAN_EVENT", "SPAN_LINK")) {
      ours.setting("OTEL_" + limit + "_COUNT_LIMIT", Integer.toString(count));
    }
    ours.setting("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", Integer.toString(length));
    if (ownSampler) {
      ours.sampler(new BusySampler());
    }
    List<SpanData> stockData = new CopyOnWriteArrayList<>();
    try (Receiver stockReceiver = new Receiver();
        Spanwise spanwise = ours.build();
        OpenTelemetrySdk stock = stock(count, length, ownSampler, stockReceiver, stockData)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        ourData.clear();
        stockData.clear();
        receiver.requests.clear();
        stockReceiver.requests.clear();
        List<Span> ourSpans = new RandomCalls(seed, spanwise).run();
        List<Span> stockSpans = new RandomCalls(seed, stock).run();
        spanwise.flush();
        stock.getSdkTracerProvider().forceFlush().join(20, SECONDS);

        assertThat(inMemory(ourData, ourSpans))
            .as("seed " + seed)
            .containsExactlyElementsOf(inMemory(stockData, stockSpans));
        assertThat(onTheWire(receiver, ourSpans))
            .as("seed " + seed)
            .containsExactlyElementsOf(onTheWire(stockReceiver, stockSpans));
      }
      assertThat(stockReceiver.spans()).hasSizeGreaterThan(5 * SEEDS);
    }
  }

  private static OpenTelemetrySdk stock(
      int count, int length, boolean ownSampler, Receiver to, List<SpanData> data) {
    SpanLimits limits =
        SpanLimits.builder()
            .setMaxNumberOfAttributes(count)
            .setMaxNumberOfEvents(count)
            .setMaxNumberOfLinks(count)
            .setMaxNumberOfAttributesPerEvent(count)
            .setMaxNumberOfAttributesPerLink(count)
            .setMaxAttributeValueLength(length)
            .build();
    SpanExporter otlp =
        OtlpHttpSpanExporter.builder()
            .setMeterProvider(MeterProvider.noop())
            .setEndpoint(to.url() + "/v1/traces")
            .build();
    return OpenTelemetrySdk.builder()
        .setTracerProvider(
            SdkTracerProvider.builder()
                .setSpanLimits(limits)
                .setSampler(
                    ownSampler ? new BusySampler() : Sampler.parentBased(Sampler.alwaysOn()))
                .addSpanProcessor(SimpleSpanProcessor.create(Exporters.into(data)))
                .addSpanProcessor(BatchSpanProcessor.builder(otlp).build())
                .build())
        .build();
  }

  /** Maps each random id to one that says which span it first belonged to. */
  private static UnaryOperator<String> stableIds(List<Span> started) {
    Map<String, String> stable = new HashMap<>();
    for (int i = 0; i < started.size(); i++) {
      stable.putIfAbsent(started.get(i).getSpanContext().getSpanId(), SpanId.fromLong(i + 1));
      stable.putIfAbsent(started.get(i).getSpanContext().getTraceId(), TraceId.fromLongs(0, i + 1));
    }
    return id -> stable.getOrDefault(id, id);
  }

  private static List<List<Object>> inMemory(List<SpanData> spans, List<Span> started) {
    UnaryOperator<String> stable = stableIds(started);
    Function<SpanContext, Object> ids =
        it ->
            List.of(
                stable.apply(it.getTraceId()),
                stable.apply(it.getSpanId()),
                it.getTraceFlags(),
                it.getTraceState(),
                it.isRemote());
    return spans.stream()
        .<List<Object>>map(
            span ->
                List.of(
                    ids.apply(span.getSpanContext()),
                    ids.apply(span.getParentSpanContext()),
                    span.getName(),
                    span.getKind(),
                    span.getStatus(),
                    span.getInstrumentationScopeInfo(),
                    List.of(span.getStartEpochNanos(), span.getEndEpochNanos(), span.hasEnded()),
                    byName(span.getAttributes()),
                    List.of(
                        span.getTotalAttributeCount(),
                        span.getTotalRecordedEvents(),
                        span.getTotalRecordedLinks()),
                    span.getEvents().stream()
                        .map(
                            it ->
                                List.of(
                                    it.getName(),
                                    it.getName().equals("exception") ? 0 : it.getEpochNanos(),
                                    byName(it.getAttributes()),
                                    it.getTotalAttributeCount()))
                        .toList(),
                    span.getLinks().stream()
                        .map(
                            it ->
                                List.of(
                                    it.getSpanContext(),
                                    byName(it.getAttributes()),
                                    it.getTotalAttributeCount()))
                        .toList()))
        .toList();
  }

  /** A value set under the key type VALUE is compared as the plain type that it stands for. */
  private static Map<String, Object> byName(Attributes attributes) {
    Map<String, Object> values = new TreeMap<>();
    attributes.toBuilder()
        .build()
        .forEach((key, value) -> values.put(key.getKey(), List.of(key.getType(), value)));
    return values;
  }

  private static List<String> onTheWire(Receiver from, List<Span> started) {
    UnaryOperator<String> stable = stableIds(started);
    UnaryOperator<ByteString> id =
        bytes -> ByteString.fromHex(stable.apply(HexFormat.of().formatHex(bytes.toByteArray())));
    Comparator<io.opentelemetry.proto.common.v1.KeyValue> byKey =
        Comparator.comparing(pair -> pair.getKey());
    List<String> spans = new ArrayList<>();
    for (Receiver.Request request : from.requests) {
      for (ScopeSpans scope : request.body().getResourceSpans(0).getScopeSpansList()) {
        for (var span : scope.getSpansList()) {
          var same =
              span.toBuilder()
                  .setTraceId(id.apply(span.getTraceId()))
                  .setSpanId(id.apply(span.getSpanId()))
                  .setParentSpanId(id.apply(span.getParentSpanId()))
                  .setStatus(span.getStatus())
                  .clearAttributes()
                  .addAllAttributes(span.getAttributesList().stream().sorted(byKey).toList());
          for (var event : same.getEventsBuilderList()) {
            var sorted = event.getAttributesList().stream().sorted(byKey).toList();
            event.clearAttributes().addAllAttributes(sorted);
            if (event.getName().equals("exception")) {
              event.clearTimeUnixNano();
            }
          }
          spans.add(same.build() + " " + scope.getScope() + scope.getSchemaUrl());
        }
      }
    }
    return spans.stream().sorted().toList();
  }
}
