package dev.spanwise.spring.internal.settings;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.spring.SpanwiseCustomizer;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.observation.ObservationAutoConfiguration;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

class SettingsTest {
  private static final String NO_WEB = "spring.main.web-application-type=none";

  @Configuration(proxyBeanMethods = false)
  @ImportAutoConfiguration({EngineAutoConfiguration.class, ObservationAutoConfiguration.class})
  static class Small {
    @Bean
    SpanwiseCustomizer secretColours() {
      return builder -> builder.redactName("colour");
    }
  }

  @Configuration(proxyBeanMethods = false)
  @EnableScheduling
  @Import(Small.class)
  static class Ticking {
    // Closing does not wait for a run, so only the third proves that two have ended.
    final CountDownLatch ticks = new CountDownLatch(3);

    @Scheduled(fixedDelay = 1)
    void tick() {
      if (ticks.getCount() > 0) {
        Spans.runInSpan("sweep", span -> ticks.countDown());
      }
    }
  }

  private static SpanData exportOne(String... properties) {
    String[] all = Stream.concat(Stream.of(NO_WEB), Stream.of(properties)).toArray(String[]::new);
    try (App app = new App(Small.class, App.Beside.NOTHING, all)) {
      Spans.runInSpan(
          "one",
          span -> span.setAttribute("colour", "red").setAttribute("text", "abcdefghijklmno"));
      return app.spans().isEmpty() ? null : app.span("one");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "other=1,shop",
    "otel.service.name=named,named",
    "otel.resource.attributes.service.name=listed,listed"
  })
  void applicationNameIsTheDefaultServiceName(String property, String expected) {
    SpanData span = exportOne("spring.application.name=shop", property);

    assertThat(span.getResource().getAttribute(stringKey("service.name"))).isEqualTo(expected);
  }

  @Test
  void propertiesAndCustomizersReachTheEngine() {
    SpanData span = exportOne("limit=12", "otel.attribute.value-length-limit=${limit}");

    assertThat(Trees.attributesOf(span))
        .isEqualTo(Map.of("colour", "[REDACTED]", "text", "abcdefghijkl"));
  }

  @Test
  void bootsSamplingProbabilityCountsUnlessASamplerIsSet() {
    assertThat(exportOne("management.tracing.sampling.probability=0")).isNull();
    assertThat(
            exportOne("management.tracing.sampling.probability=0", "otel.traces.sampler=always_on"))
        .isNotNull();
  }

  @Test
  void everySpellingIsReadInSpringsOrder() {
    StandardEnvironment environment = new StandardEnvironment();
    environment
        .getPropertySources()
        .addLast(
            new SystemEnvironmentPropertySource(
                "variables",
                Map.of(
                    "OTEL_SERVICE_NAME",
                    "variable",
                    "OTEL_RESOURCE_ATTRIBUTES",
                    "zone=b",
                    "SENTRY_DSN",
                    "")));
    Map<String, Object> file = new LinkedHashMap<>();
    file.put("otel.service.name", "file");
    file.put("ï»¿spanwise.tailRatio", 0.5); // the first line of a file with a byte-order mark
    file.put("spanwise.ignore-paths[0]", "/a");
    file.put("spanwise.ignore-paths[1]", "/b");
    file.put("otel.resource.attributes[team.Name]", "pay, 100%");
    file.put("sentry\u00a0.dsn", "${unset}");
    environment.getPropertySources().addLast(new MapPropertySource("file", file));

    assertThat(SpringSettings.of(environment))
        .containsEntry("otel.service.name", "variable")
        .containsEntry("spanwise.tail.ratio", "0.5")
        .containsEntry("spanwise.ignore.paths", "/a,/b")
        .containsEntry("otel.resource.attributes", "team.Name=pay%2C 100%25,zone=b")
        .containsEntry("sentry.dsn", "${unset}");
  }

  @Test
  void eachRunOfAScheduledMethodIsATraceOfItsOwn() throws Exception {
    App app = new App(Ticking.class, App.Beside.NOTHING, NO_WEB);
    try (app) {
      app.bean(Ticking.class).ticks.await();
    }

    assertThat(Trees.draw(app.exportedSoFar())).matches("(?s)(task \\S*tick\n  sweep\n){2}.*");
    assertThat(app.exportedSoFar())
        .filteredOn(span -> span.getName().equals("sweep"))
        .extracting(SpanData::getTraceId)
        .doesNotHaveDuplicates();
  }

  @Test
  void runsOnTheVersionsThatTheModuleNames() {
    String api = OpenTelemetry.class.getPackage().getImplementationVersion();

    assertThat(SpringBootVersion.getVersion() + " " + api)
        .isEqualTo(System.getProperty("expected.versions"));
  }

  @Test
  void metadataForEditorsHoldsOnlySettingsOfTheManual() throws IOException {
    String manual = Files.readString(Path.of("../../docs/settings.md"));
    String json =
        new ClassPathResource("META-INF/spring-configuration-metadata.json")
            .getContentAsString(StandardCharsets.UTF_8);
    List<String> names =
        ((List<?>) JsonParserFactory.getJsonParser().parseMap(json).get("properties"))
            .stream().map(property -> (String) ((Map<?, ?>) property).get("name")).toList();

    assertThat(names)
        .contains("spanwise.phase.spans", "otel.exporter.otlp.endpoint")
        .allSatisfy(name -> assertThat(manual).contains("| `" + Settings.canonical(name) + "` |"));
  }
}
