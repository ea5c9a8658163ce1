package dev.spanwise.spring.internal.settings;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.spring.GuestTest;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Upstream;
import dev.spanwise.testing.Receiver;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.exporter.SpanExportingPredicate;
import io.micrometer.tracing.exporter.SpanFilter;
import io.micrometer.tracing.exporter.SpanReporter;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SpanLimits;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;

/** Boot's own tracing properties count, under the names of both its lines. */
class BootSettingsTest {
  private static final String TRACE = "80f198ee56343ba864fe8b2a57d3eff7";

  private static App start(String properties) {
    return App.withoutServer(GuestTest.Starter.class, App.Beside.NOTHING, properties.split(" +"));
  }

  /** Makes one span, and returns what the exporter bean has once the application has closed. */
  private static List<SpanData> exportOne(App app) {
    try (app) {
      Spans.runInSpan("one", span -> span.setAttribute("text", "abcdefgh").setAttribute("n", 1));
    }
    return app.exportedSoFar();
  }

  @ParameterizedTest
  @CsvSource({
    "management.tracing.export.enabled=false,0,0",
    "management.tracing.enabled=off,0,0",
    "management.opentelemetry.enabled=false,0,0",
    "management.tracing.export.otlp.enabled=false,1,0",
    "management.otlp.tracing.export.enabled=false,1,0",
    "management.tracing.enabled=false management.otlp.tracing.export.enabled=true,0,1",
    "management.tracing.export.enabled=false otel.traces.exporter=otlp,1,1",
    "management.tracing.export.enabled=false spanwise.boot.settings=false,1,1",
    "management.opentelemetry.tracing.sampler=always-off,0,0",
    "management.opentelemetry.tracing.sampler=always_on management.tracing.sampling.probability=0,1,1",
    "management.opentelemetry.tracing.sampler=always-off otel.traces.sampler=always_on,1,1"
  })
  void switchesDecideWhatIsExported(String properties, int toBean, int overOtlp) throws Exception {
    try (Receiver receiver = new Receiver()) {
      App app = start(properties + " otel.exporter.otlp.endpoint=" + receiver.url());

      assertThat(exportOne(app)).hasSize(toBean);
      assertThat(receiver.spans()).hasSize(overOtlp);
    }
  }

  @Test
  void switchThatBootsTestSupportTurnsOffSparesAConfiguredEndpoint() throws Exception {
    try (Receiver receiver = new Receiver();
        ConfigurableApplicationContext ignored =
            App.builder(
                    GuestTest.Starter.class,
                    App.Beside.NOTHING,
                    "spring.main.web-application-type=none",
                    "otel.exporter.otlp.endpoint=" + receiver.url())
                .initializers(BootSettingsTest::addSourcesOfASpringBootTest)
                .run()) {
      Spans.startSpan("one").end();
      ignored.close();

      assertThat(Trees.draw(receiver)).isEqualTo("one\n");
    }
  }

  private static void addSourcesOfASpringBootTest(ConfigurableApplicationContext context) {
    MutablePropertySources sources = context.getEnvironment().getPropertySources();
    sources.addFirst(new MapPropertySource("Inlined Test Properties", Map.of()));
    sources.addFirst(new MapPropertySource("test", Map.of("management.tracing.enabled", "false")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "management.otlp.tracing.endpoint=%s/v1/traces management.otlp.tracing.compression=gzip",
        "management.opentelemetry.tracing.export.otlp.endpoint=%s/v1/traces",
        "management.opentelemetry.otlp.endpoint=%s/"
      })
  void bootsEndpointGetsTheSpans(String properties) throws Exception {
    try (Receiver receiver = new Receiver()) {
      exportOne(start(properties.formatted(receiver.url())));

      assertThat(Trees.draw(receiver)).isEqualTo("one\n");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bootsHeadersGoOnlyToBootsEndpoint(boolean overruled) throws Exception {
    try (Upstream boots = new Upstream();
        Upstream own = new Upstream()) {
      exportOne(
          start(
              "management.otlp.tracing.headers.x-key=a,b% management.otlp.tracing.endpoint="
                  + boots.url()
                  + (overruled ? " otel.exporter.otlp.endpoint=" + own.url() : "")));

      assertThat(boots.header("x-key")).isEqualTo(overruled ? List.of() : List.of("a,b%"));
      assertThat(own.traceparents).hasSize(overruled ? 1 : 0);
      assertThat(own.header("x-key")).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"opentelemetry.tracing", "tracing.opentelemetry"})
  void batchesAreBootsUnlessGiven(String line) {
    String export = " management." + line + ".export.";
    try (App ignored =
        start(
            "otel.bsp.max.queue.size=70"
                + (export + "max-queue-size=9")
                + (export + "max-batch-size=7")
                + (export + "schedule-delay=PT2S")
                + (export + "timeout=1m"))) {
      assertThat(
              List.of(
                  "MAX_QUEUE_SIZE", "MAX_EXPORT_BATCH_SIZE", "SCHEDULE_DELAY", "EXPORT_TIMEOUT"))
          .map(name -> Settings.installed().text("OTEL_BSP_" + name))
          .containsExactly("70", "7", "2000ms", "60000ms");
    }
  }

  @Test
  void resourceAndLimitsAreBootsUnlessGiven() {
    SpanData span =
        exportOne(
                start(
                    "spring.application.name=shop spring.application.group=retail"
                        + " management.opentelemetry.resource-attributes.service.name=till"
                        + " management.opentelemetry.resource-attributes.team=pay"
                        + " management.opentelemetry.resource-attributes.zone=a"
                        + " otel.resource.attributes=zone=b"
                        + " management.opentelemetry.tracing.limits.max-attributes=1"
                        + " management.opentelemetry.tracing.limits.max-attribute-value-length=3"
                        + " otel.attribute.value.length.limit=5"))
            .get(0);

    Resource resource = span.getResource();
    assertThat(List.of("service.name", "service.namespace", "team", "zone"))
        .map(key -> resource.getAttribute(stringKey(key)))
        .containsExactly("till", "retail", "pay", "b");
    assertThat(Trees.attributesOf(span)).isEqualTo(Map.of("text", "abcde"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          other=1                                                          | false | baggage traceparent
          management.tracing.propagation.type=b3                           | true  | b3
          management.tracing.propagation.produce=b3_multi                  | true  | X-B3-Sampled X-B3-SpanId X-B3-TraceId
          management.tracing.propagation.consume=w3c,b3                    | true  | baggage traceparent
          management.tracing.baggage.enabled=false                         | true  | traceparent
          management.tracing.baggage.remote-fields=x-region                | true  | baggage traceparent x-region
          management.tracing.export.enabled=false                          | false |
          management.tracing.propagation.type=b3 otel.propagators=tracecontext | false | traceparent
          management.tracing.baggage.remote-fields=x-region otel.propagators=baggage | false | baggage x-region
          """)
  void headersAreThoseOfBootsTypes(String properties, boolean readsB3, String written) {
    try (App app = start(properties)) {
      TextMapPropagator propagator = propagatorOf(app);
      Context read = read(propagator, Map.of("b3", TRACE + "-e457b5a2e4d86bd1-1"));
      Map<String, String> headers = new TreeMap<>();
      try (Scope ignored = Baggage.builder().put("x-region", "north").build().makeCurrent()) {
        Spans.runInSpan("call", span -> propagator.inject(Context.current(), headers, Map::put));
      }

      assertThat(Span.fromContext(read).getSpanContext().isValid()).isEqualTo(readsB3);
      assertThat(String.join(" ", headers.keySet())).isEqualTo(written == null ? "" : written);
    }
  }

  private static TextMapPropagator propagatorOf(App app) {
    return app.bean(OpenTelemetry.class).getPropagators().getTextMapPropagator();
  }

  private static Context read(TextMapPropagator propagator, Map<String, String> headers) {
    return propagator.extract(
        Context.root(),
        headers,
        new TextMapGetter<>() {
          @Override
          @SuppressWarnings("deprecation") // abstract in OpenTelemetry 1.49
          public Iterable<String> keys(Map<String, String> carrier) {
            return carrier.keySet();
          }

          @Override
          public String get(Map<String, String> carrier, String name) {
            return carrier.get(name);
          }
        });
  }

  @Test
  void fieldsReachTheMdcAndSpansWithoutTheBridge() {
    try (App app =
        start(
            "management.tracing.baggage.remote-fields=x-region"
                + " management.tracing.baggage.correlation.fields=x-region"
                + " management.tracing.baggage.tag-fields=x-region"
                + " management.tracing.mdc.trace-id-key=trace_id")) {
      Map<String, String> logged = new HashMap<>();
      try (Scope ignored = read(propagatorOf(app), Map.of("x-region", "north")).makeCurrent()) {
        Spans.runInSpan("one", span -> logged.putAll(MDC.getCopyOfContextMap()));
      }

      SpanData span = app.span("one");
      assertThat(logged)
          .isEqualTo(
              Map.of(
                  "x-region", "north", "trace_id", span.getTraceId(), "spanId", span.getSpanId()));
      assertThat(app.attributes("one")).containsEntry("x-region", "north");
      assertThat(MDC.get("x-region")).isNull();
      assertThat(app.context.getEnvironment().getProperty("logging.pattern.correlation"))
          .contains("trace_id(32)");
    }
  }

  @Test
  void observationsFollowTheirSwitchesWithoutActuator() {
    try (App app =
        start(
            "management.observations.enable.all=false management.observations.enable.shop=true"
                + " management.observations.enable.shop.noise=false"
                + " management.observations.key-values.zone=b")) {
      for (String name : List.of("other", "shop.noise.hum", "shop.price", "shopping")) {
        Observation.start(name, app.bean(ObservationRegistry.class)).stop();
      }

      assertThat(app.tree()).isEqualTo("shop.price\n");
      assertThat(app.attributes("shop.price")).containsEntry("zone", "b");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spanwise.enabled=${missing}",
        "spanwise.boot.settings=${spanwise.boot.settings}",
        "otel.service.name=${otel.service.name}",
        "spanwise.filter.order=${loop} loop=${spanwise.filter.order}",
        "spring.application.group=${missing}",
        "management.tracing.sampling.probability=${missing}",
        "management.tracing.sampling.probability=half",
        "management.tracing.propagation.type=morse",
        "management.tracing.baggage.remote-fields=${missing}",
        "management.otlp.tracing.endpoint=${missing}",
        "management.otlp.tracing.headers.x-key=${missing}",
        "management.observations.enable.all=perhaps",
        "management.endpoints.web.base-path=${missing}"
      })
  void badSettingCostsOneWarning(String property) {
    App app = start(property);

    assertThat(exportOne(app)).hasSize(1);
    assertThat(app.warnings()).singleElement().asString().startsWith(property.split("=", 2)[0]);
  }

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Bridged {
    final List<String> reported = new CopyOnWriteArrayList<>();

    @Bean
    SpanExportingPredicate noNoise() {
      return span -> !span.getName().equals("noise");
    }

    @Bean
    SpanReporter reporter() {
      return span -> reported.add(span.getName());
    }

    @Bean
    SpanLimits ownLimits() {
      return SpanLimits.getDefault();
    }

    @Bean
    SpanFilter renaming() {
      return span -> span.setName("renamed " + span.getName());
    }
  }

  @Test
  void bridgeGetsItsFiltersAndWritesTheEnginesHeaders() {
    App app = App.withoutServer(Bridged.class, App.Beside.BRIDGE, "otel.propagators=b3");
    List<String> reported = app.bean(Bridged.class).reported;
    Spans.startSpan("noise").end();
    List<String> fields = app.bean(io.micrometer.tracing.propagation.Propagator.class).fields();

    assertThat(Trees.draw(exportOne(app))).isEqualTo("renamed one\n");
    assertThat(reported).containsExactly("renamed one");
    assertThat(fields).containsExactly("b3");
    assertThat(app.warnings()).anyMatch(warning -> warning.contains("[ownLimits]"));
  }

  @Test
  void nothingIsExportedBesideTheBridgeOnceTheSwitchIsOff() throws Exception {
    try (Receiver receiver = new Receiver()) {
      App app =
          App.withoutServer(
              Bridged.class,
              App.Beside.BRIDGE,
              "management.tracing.export.enabled=false",
              "otel.exporter.otlp.endpoint=" + receiver.url());

      assertThat(exportOne(app)).isEmpty();
      assertThat(receiver.spans()).isEmpty();
    }
  }
}
