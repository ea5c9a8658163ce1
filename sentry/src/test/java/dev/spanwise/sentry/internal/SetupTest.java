package dev.spanwise.sentry.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.internal.support.Version;
import dev.spanwise.sentry.fixtures.FakeSentry;
import dev.spanwise.sentry.fixtures.FakeSentry.Request;
import dev.spanwise.sentry.fixtures.WithSentry;
import dev.spanwise.sentry.internal.options.Dsn;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SetupTest extends WithSentry {
  /** A program with no word of Sentry in it. */
  static final class Program {
    public static void main(String[] args) {
      Spanwise.start();
      Spans.runInSpan("import", span -> Integer.parseInt("x"));
    }

    private Program() {}
  }

  @Test
  void theVariableIsTheWholeSetUpAndACrashIsSentAtExit() throws Exception {
    // An exit waits two seconds for an answer, which a cold stand-in may need to load its classes.
    start();
    failing("warm-up", new IllegalStateException());
    spanwise.flush();
    sentry.requests.clear();

    assertThat(run(Program.class, Map.of()))
        .contains("NumberFormatException")
        .doesNotContain("Spanwise:");
    assertThat(sentry.requests).extracting(Request::type).containsExactly("event", "span");
    Request request = sentry.requests.get(1);
    String client = "spanwise.java/" + Version.CURRENT;
    assertThat(request.path()).isEqualTo("/api/42/envelope/");
    assertThat(request.headers())
        .containsEntry("Content-type", List.of("application/x-sentry-envelope"))
        .containsEntry("User-agent", List.of(client))
        .containsEntry(
            "X-sentry-auth",
            List.of(
                "Sentry sentry_version=7, sentry_client="
                    + client
                    + ", sentry_key="
                    + FakeSentry.KEY))
        .doesNotContainKey("Authorization");
  }

  @Test
  void otlpRunsBesideSentryOnlyIfItIsSetUp() {
    start("OTEL_TRACES_EXPORTER=");
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().equals("spanwise-export"))
        .hasSize(1);
    spanwise.close();

    start("OTEL_TRACES_EXPORTER=", "OTEL_EXPORTER_OTLP_ENDPOINT=" + otlp.url());
    trace("both");
    spanwise.flush();
    assertThat(sentry.names()).containsExactly("both");
    assertThat(otlp.spans()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "https://k@o12.ingest.us.sentry.io/42, https://o12.ingest.us.sentry.io/api/42/envelope/, 12",
    "HTTP://k:@sentry_relay:9000//a/b/web-app/?x=1#y, http://sentry_relay:9000/a/b/api/web-app/envelope/,",
    "https://k:s@[::1]:8443/1, https://[::1]:8443/api/1/envelope/,",
    "https://k@office.example/1, https://office.example/api/1/envelope/,",
  })
  void aDsnGivesTheEndpoint(String text, String endpoint, String orgId) {
    Dsn dsn = Dsn.parse(text);

    assertThat(dsn.envelopeUrl).hasToString(endpoint);
    assertThat(dsn.publicKey).isEqualTo("k");
    assertThat(dsn.orgId).isEqualTo(orgId);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"%s\"", " %s\r\n", "\uFEFF%s", "'%s/' "})
  void aDsnIsReadAsPeoplePasteIt(String form) {
    start("SENTRY_DSN=" + form.formatted(FakeSentry.dsn(sentry.port())));
    trace("sent");
    spanwise.flush();

    assertThat(sentry.envelopeOf("sent").path()).isEqualTo("/api/42/envelope/");
    assertThat(warnings.lines).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "key:swordfish@127.0.0.1/1, not an http or https URL",
    "http://key:sword fish@127.0.0.1/1, not an http or https URL",
    "http://127.0.0.1/swordfish, no key",
    "http://key%0d:swordfish@127.0.0.1/1, letters and digits",
    "http://key:swordfish@127.0.0.1/, project id",
    "http://key:swordfish@127.0.0.1/api/1/envelope/, address of the API",
  })
  void aBadDsnIsNamedWithItsFaultButNotShown(String dsn, String fault) {
    start("SENTRY_DSN=" + dsn);

    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains("SENTRY_DSN is not valid", fault)
        .doesNotContain("sword");
    assertThat(serve("request", Map.of())).containsOnlyKeys("traceparent");
  }

  @Test
  void theDsnsSecretGoesOnlyIntoTheAuthHeader() {
    start("SENTRY_DSN=" + FakeSentry.dsn(sentry.port()).replace("@", ":swordfish@"));
    sentry.answer =
        (request, exchange) -> {
          exchange.sendResponseHeaders(401, 0);
          exchange.getResponseBody().write("bad swordfish\n\033[2J".getBytes(UTF_8));
          return 401;
        };
    Map<String, String> outgoing = serve("request", Map.of());
    spanwise.flush();

    assertThat(sentry.requests.get(0).headers().getFirst("X-Sentry-Auth"))
        .endsWith(", sentry_secret=swordfish");
    assertThat(sentry.requests.get(0).text() + outgoing + warnings.lines)
        .doesNotContain("swordfish");
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .endsWith("401: bad [REDACTED]\\n\\u001b[2J");
  }

  @ParameterizedTest
  @CsvSource({"FALSE, 0", "0, 0", "No, 0", "off, 0", "disabled, 1"})
  void sentryCanBeSwitchedOff(String word, int warningCount) {
    start("sentry.enabled=" + word);

    assertThat(warnings.lines).hasSize(warningCount).allMatch(line -> line.endsWith("as false."));
    assertThat(serve("request", Map.of())).containsOnlyKeys("traceparent");
    spanwise.flush();
    assertThat(sentry.requests).isEmpty();
  }

  @Test
  void aBadValueOfOurOwnSwitchLeavesItsDefault() {
    start("SPANWISE_SENTRY_ERRORS=ture");
    failing("job", new IllegalStateException("declined"));
    spanwise.flush();

    assertThat(warnings.lines).singleElement().asString().endsWith("as true.");
    assertThat(sentry.requests).anyMatch(request -> request.text().contains("\"type\":\"event\""));
  }

  @Test
  void everySwitchTakesTheSameWords() {
    start(
        "SENTRY_ENABLED=1",
        "SENTRY_SEND_CLIENT_REPORTS=0",
        "SPANWISE_SENTRY_ERRORS=off",
        "SENTRY_TRACES_SAMPLE_RATE=0",
        "SENTRY_ORG_ID=7",
        "SENTRY_ENABLE_STRICT_TRACE_CONTINUATION=yes");
    failing("job", new IllegalStateException());
    Map<String, String> outgoing = serve("request", Map.of("sentry-trace", TRACE + "-" + PARENT));
    spanwise.flush();

    assertThat(outgoing.get("sentry-trace")).doesNotContain(TRACE);
    assertThat(sentry.requests).isEmpty();
    assertThat(warnings.lines).isEmpty();
  }

  static Stream<Arguments> labels() {
    String resource = "OTEL_RESOURCE_ATTRIBUTES=";
    return Stream.of(
        arguments("OTEL_SERVICE_NAME=payments/api", "release", "payments-api@2.1", false),
        arguments(
            "OTEL_SERVICE_NAME=" + "\u00e9".repeat(150),
            "release",
            "\u00e9".repeat(98) + "@2.1",
            false),
        arguments(resource + "service.version=pr/7%0Ab", "release", "service@pr-7-b", false),
        arguments("SENTRY_RELEASE=shop@1.0+7", "release", "shop@1.0+7", false),
        arguments("SENTRY_RELEASE=LATEST", "release", "service@2.1", true),
        arguments("SENTRY_RELEASE=..", "release", "service@2.1", true),
        arguments("SENTRY_RELEASE=refs/tags/v1", "release", "refs-tags-v1", true),
        arguments("SENTRY_ENVIRONMENT=review/pr-7", "environment", "review-pr-7", true),
        arguments("SENTRY_ENVIRONMENT=" + "e".repeat(70), "environment", "e".repeat(64), true),
        arguments(
            "SENTRY_ENVIRONMENT=" + "\u20ac".repeat(30), "environment", "\u20ac".repeat(21), true),
        arguments("SENTRY_ENVIRONMENT=None", "environment", "production", true),
        arguments(resource + "deployment.environment=a/b", "environment", "a-b", true));
  }

  @ParameterizedTest
  @MethodSource("labels")
  void sentryGetsOnlyLabelsThatItKeeps(String setting, String label, String sent, boolean warns) {
    start("OTEL_RESOURCE_ATTRIBUTES=service.version=2.1", setting);
    failing("job", new IllegalStateException());
    spanwise.flush();

    assertThat(sentry.events().get(0).get(label).asString()).isEqualTo(sent);
    assertThat(attribute(sentry.span("job"), "sentry." + label)).isEqualTo(sent);
    assertThat(sentry.envelopeOf("job").trace()).containsEntry(label, sent);
    assertThat(warnings.lines)
        .hasSize(warns ? 1 : 0)
        .allMatch(line -> line.contains("valid for Sentry"));
  }

  @Test
  void theResourceGivesReleaseAndEnvironment() {
    start(
        "OTEL_SERVICE_NAME=shop",
        "OTEL_RESOURCE_ATTRIBUTES=service.version=2.1,deployment.environment.name=staging,k8s.pod.name=p1");
    Spans.runInSpan("root", root -> trace("child"));
    spanwise.flush();

    assertThat(sentry.envelopeOf("root").trace())
        .containsEntry("release", "shop@2.1")
        .containsEntry("environment", "staging");
    assertThat(attribute(sentry.span("root"), "k8s.pod.name")).isEqualTo("p1");
    assertThat(attribute(sentry.span("child"), "service.name")).isEqualTo("shop");
  }

  @Test
  void aBadRateLeavesTheDecisionToOpenTelemetryAndAGoodOneTakesIt() {
    start("SENTRY_TRACES_SAMPLE_RATE=0,5", "OTEL_TRACES_SAMPLER=always_off");
    trace("unsampled");
    spanwise.close();
    start("sentry.traces-sample-rate=1", "OTEL_TRACES_SAMPLER=always_off");
    trace("sampled");
    spanwise.flush();

    assertThat(sentry.names()).containsExactly("sampled");
    assertThat(warnings.lines)
        .satisfiesExactly(
            line -> assertThat(line).startsWith("SENTRY_TRACES_SAMPLE_RATE=\"0,5\" is not valid"),
            line ->
                assertThat(line)
                    .startsWith("sentry.traces-sample-rate is set")
                    .endsWith("no effect."));
  }
}
