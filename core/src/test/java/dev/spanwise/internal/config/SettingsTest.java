package dev.spanwise.internal.config;

import static dev.spanwise.Builders.sendingTo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Builders;
import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.fixtures.ExitingApp;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.sdk.resources.Resource;
import java.io.File;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest extends WithReceiver {
  private Map<String, String> resource() {
    return Receiver.strings(
        receiver.requests.get(0).body().getResourceSpans(0).getResource().getAttributesList());
  }

  private SpanwiseBuilder inEnvironment(String... namesAndValues) {
    Map<String, String> environment = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      environment.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return Builders.in(environment, sendingTo(receiver));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      ignoreLeadingAndTrailingWhitespace = false,
      value = {
        "ENDPOINT|%s|/v1/traces",
        "ENDPOINT| %s// |/v1/traces",
        "ENDPOINT|\"%s/a/\"|/a/v1/traces",
        "ENDPOINT|\ufeff%s/a?k=v\u00a0|/a/v1/traces?k=v",
        "TRACES_ENDPOINT|%s|/",
        "TRACES_ENDPOINT|%s/x/|/x/",
        "TRACES_ENDPOINT|'  '|/v1/traces"
      })
  void endpointsAsTheyAreTyped(String name, String value, String target) {
    receiver.acceptAnyPath();
    String url = receiver.url().replace("http", "HTTP");
    send(sendingTo(receiver).setting("OTEL_EXPORTER_OTLP_" + name, value.formatted(url) + "\r"), 1);
    assertThat(receiver.requests.get(0).target()).hasToString(target);
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void codeBeatsAPropertyWhichBeatsAVariable() {
    System.setProperty("otel.service-name", "property");
    try {
      send(
          inEnvironment(
              "OTEL_SERVICE_NAME", "variable", "OTEL_RESOURCE_ATTRIBUTES", "service.name=x"),
          1);
      assertThat(resource()).containsEntry("service.name", "property");
      receiver.requests.clear();
      send(
          sendingTo(receiver).setting("otel.service.name", "code").resource(Resource.getDefault()),
          1);
      assertThat(resource()).containsEntry("service.name", "code");
    } finally {
      System.clearProperty("otel.service-name");
    }
  }

  @Test
  void aTemplatesHoleAndADecimalCommaDoNotStopTheApplication() {
    send(
        inEnvironment(
            "OTEL_RESOURCE_ATTRIBUTES", "team=pay,deployment.environment=,zone=b, a%3Db = c%2C+d ,",
            "OTEL_TRACES_SAMPLER", " ParentBased_TraceIdRatio ",
            "OTEL_TRACES_SAMPLER_ARG", "0,25"),
        100);
    assertThat(receiver.spans()).hasSize(100);
    assertThat(resource())
        .containsAllEntriesOf(
            Map.of("team", "pay", "zone", "b", "a=b", "c,+d", "telemetry.sdk.name", "spanwise"))
        .containsEntry("telemetry.sdk.version", System.getProperty("spanwise.test.version"))
        .doesNotContainKey("deployment.environment");
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains("OTEL_TRACES_SAMPLER_ARG", "0,25", "such as 0.25", "1.0");
  }

  @ParameterizedTest
  @CsvSource({
    "OTEL_SDK_DISABLED, yes, 'true, false'",
    "OTEL_TRACES_SAMPLER, jaeger_remote, always_on",
    "OTEL_TRACES_EXPORTER, zipkin, addSpanExporter",
    "OTEL_PROPAGATORS, w3c, tracecontext",
    "OTEL_EXPORTER_OTLP_PROTOCOL, http/json, http/protobuf",
    "OTEL_EXPORTER_OTLP_COMPRESSION, zstd, gzip",
    "OTEL_EXPORTER_OTLP_TRACES_TIMEOUT, -1, 200ms",
    "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT, collector:4318, http://",
    "OTEL_BSP_SCHEDULE_DELAY, 5 weeks, milliseconds",
    "OTEL_BSP_MAX_QUEUE_SIZE, 0, from 1 up",
    "OTEL_SPAN_EVENT_COUNT_LIMIT, 1.5, whole number",
    "SPANWISE_QUEUE_SIZE, 12, 32MB",
    "SPANWISE_TAIL_RATIO, 1%, from 0 to 1",
    "SPANWISE_TAIL_RATIO, 1.5, from 0 to 1"
  })
  void aBadValueIsNamedWithWhatIsAcceptedAndTheDefaultIsUsed(
      String name, String value, String accepted) {
    send(inEnvironment(name, value), 1);
    assertThat(receiver.spans()).hasSize(1);
    assertThat(warnings.lines).singleElement().asString().contains(name, value, accepted);
  }

  @ParameterizedTest
  @CsvSource({
    "OTEL_EXPORTER_OTLP_HEADERS, 'Bearer hunter2'",
    "OTEL_EXPORTER_OTLP_HEADERS, 'Authorization: Basic hunter2='",
    "OTEL_EXPORTER_OTLP_HEADERS, 'a=hunter2%0D%0AInjected: 1'",
    "OTEL_EXPORTER_OTLP_HEADERS, 'a=hunter2%zz'",
    "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT, 'ftp://user:hunter2@host/?key=hunter2'",
    "OTEL_EXPORTER_OTLP_CERTIFICATE, '-----BEGIN PRIVATE KEY----- hunter2'",
    "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT, 'https://user:hunter2/x@host'",
    "SPANWISE_REDACT_PATTERN, '(hunter2'"
  })
  void aBadValueThatMayBeSecretIsNotShownOrSent(String name, String value) {
    send(inEnvironment(name, value), 1);
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains(name, "Accepted")
        .doesNotContain("hunter2");
    assertThat(receiver.requests.get(0).headers().entrySet().toString()).doesNotContain("hunter2");
  }

  @Test
  void onlyATracingSettingThatIsNotSupportedSaysSo() {
    send(
        inEnvironment(
            "OTEL_CONFIG_FILE", "otel.yaml",
            "SPANWISE_TAIL_RATE", "0.1",
            "OTEL_METRICS_EXPORTER", "none",
            "OTEL_COLLECTOR_PORT_4318_TCP_PROTO", "tcp",
            "OTEL_LOGS_EXPORTER", "none",
            "OTEL_EXPORTER_OTLP_TRACES_COMPRESSION", "None",
            "OTEL_EXPORTER_ZIPKIN_ENDPOINT", ""),
        1);
    assertThat(warnings.lines)
        .containsExactly(
            "OTEL_CONFIG_FILE is not supported by Spanwise, and has no effect.",
            "SPANWISE_TAIL_RATE is not supported by Spanwise, and has no effect.");
  }

  @Test
  void theTracesHeadersReplaceTheGeneralOnesAndAUrlCanCarryCredentials() {
    send(
        inEnvironment(
                "OTEL_EXPORTER_OTLP_HEADERS", "a=1", "OTEL_EXPORTER_OTLP_TRACES_HEADERS", "b=2")
            .setting("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url().replace("//", "//u:p%40@")),
        1);
    assertThat(receiver.requests.get(0).headers())
        .containsEntry("Authorization", List.of("Basic dTpwQA=="))
        .containsKey("B")
        .doesNotContainKey("A");
  }

  @ParameterizedTest
  @CsvSource({
    "COMPRESSION, zstd, gzip, Content-encoding, gzip",
    "HEADERS, Bearer abc, x-team=pay, X-team, pay",
    "HEADERS, Host=elsewhere, x-team=pay, X-team, pay"
  })
  void aBadValueLeavesItsGeneralTwinInForce(
      String suffix, String bad, String general, String header, String value) {
    send(
        inEnvironment(
            "OTEL_EXPORTER_OTLP_TRACES_" + suffix, bad, "OTEL_EXPORTER_OTLP_" + suffix, general),
        1);
    assertThat(receiver.requests.get(0).headers()).containsEntry(header, List.of(value));
    assertThat(warnings.lines).singleElement().asString().contains("OTLP_TRACES_" + suffix);
  }

  @Test
  void aBadTimeOrLimitLeavesItsGeneralTwinInForceAndSaysSo() {
    SpanwiseBuilder builder =
        inEnvironment(
            "OTEL_EXPORTER_OTLP_TRACES_TIMEOUT", "soon",
            "OTEL_EXPORTER_OTLP_TIMEOUT", "25s",
            "OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT", "-1",
            "OTEL_ATTRIBUTE_COUNT_LIMIT", "1");
    try (Spanwise spanwise = builder.build()) {
      spanwise
          .getTracer("t")
          .spanBuilder("s")
          .setAttribute("a", 1)
          .setAttribute("b", 2)
          .startSpan()
          .end();
    }
    assertThat(receiver.span("s").getAttributesCount()).isEqualTo(1);
    assertThat(warnings.lines)
        .satisfiesExactlyInAnyOrder(
            line -> assertThat(line).startsWith("Spans met a limit"),
            line -> assertThat(line).endsWith("Using OTEL_ATTRIBUTE_COUNT_LIMIT."),
            line -> assertThat(line).endsWith("Using OTEL_EXPORTER_OTLP_TIMEOUT."));
    Map<String, String> times =
        Map.of("OTEL_EXPORTER_OTLP_TRACES_TIMEOUT", "-1", "OTEL_EXPORTER_OTLP_TIMEOUT", "2ms");
    Settings settings = new Settings(times, Map.of(), Map.of(), new Log());
    assertThat(settings.timeout("otel.exporter.otlp.traces.timeout", 1)).isEqualTo(2_000_000);
  }

  @Test
  void grpcWithoutItsExporterNamesTheDependency() throws Exception {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.matches(".*(opentelemetry-exporter|okhttp|okio|kotlin).*"))
            .collect(Collectors.joining(File.pathSeparator));
    Map<String, String> environment =
        Map.of(
            "OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url(), "OTEL_EXPORTER_OTLP_PROTOCOL", "grpc");
    List<String> options = Programs.heapOptions("64m");
    options.addAll(List.of("-cp", classPath));
    ChildJvm app = ChildJvm.bare(environment, options, ExitingApp.class, "return");
    assertThat(app.errorLines())
        .anyMatch(line -> line.contains("io.opentelemetry:opentelemetry-exporter-otlp"));
    assertThat(receiver.names()).containsExactly("work");
  }
}
