package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Store;
import dev.spanwise.spring.internal.settings.SpringSettings;
import dev.spanwise.testing.Receiver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.web.client.RestClient;

/** A Boot application with {@code spanwise-sentry} on its class path, and a stand-in for Sentry. */
class SentryTest {
  private static final String TRACE = "771a43a4192642f0b136d5159a501700";

  @Test
  void theDsnIsTheWholeSetUp() throws Exception {
    Receiver sentry = new Receiver();
    sentry.acceptAnyPath(); // it is also the service that is called
    StandardEnvironment environment = new StandardEnvironment();
    environment
        .getPropertySources()
        .addFirst(
            new SystemEnvironmentPropertySource(
                "variables", Map.of("SENTRY_DSN", sentry.sentryDsn())));
    // Neither turns anything on. The first keeps a failing run away from the default endpoint.
    String[] limits = {"otel.traces.exporter=none", "sentry.trace-propagation-targets[0]=/inside"};
    try (sentry;
        ConfigurableApplicationContext store =
            App.builder(Store.class, App.Beside.NOTHING, limits).environment(environment).run()) {
      String port = store.getEnvironment().getProperty("local.server.port");
      App.sendTo(port, "GET", "/orders/7", "sentry-trace", TRACE + "-b7ad6b7169203331-1");
      App.sendTo(port, "GET", "/nowhere");
      for (String path : List.of("/inside", "/outside")) {
        RestClient client = store.getBean(RestClient.class);
        client
            .get()
            .uri(sentry.url() + path)
            .header("baggage", "a=1")
            .retrieve()
            .toBodilessEntity();
      }
    }

    Map<String, Headers> calls = new HashMap<>();
    sentry.requests.forEach(call -> calls.put(call.target().getPath(), call.headers()));
    assertThat(sentry.envelopes())
        .filteredOn(envelope -> envelope.contains("{\"type\":\"event\""))
        .singleElement()
        .asString()
        .contains(
            TRACE,
            "\"transaction\":\"GET /orders/{id}\"",
            "\"value\":\"boom\"",
            "\"op\":\"handler\"");
    assertThat(sentry.envelopes())
        .anySatisfy(
            envelope ->
                assertThat(envelope)
                    .contains(TRACE, "\"name\":\"GET /orders/{id}\"", "\"http.server\""))
        .anyMatch(envelope -> envelope.contains("\"http.client\""));
    assertThat(calls.get("/inside")).containsKey("Sentry-trace");
    assertThat(calls.get("/inside").get("baggage"))
        .singleElement()
        .asString()
        .startsWith("a=1,sentry-");
    assertThat(calls.get("/outside"))
        .doesNotContainKey("Sentry-trace")
        .containsKey("Traceparent")
        .containsEntry("Baggage", List.of("a=1"));
  }

  @Test
  void anEmptyListOfTargetsReachesTheEngine() {
    StandardEnvironment environment = new StandardEnvironment();
    environment
        .getPropertySources()
        .addFirst(new MapPropertySource("file", Map.of("sentry.tracePropagationTargets", "")));

    assertThat(SpringSettings.of(environment))
        .containsEntry("sentry.trace.propagation.targets", "");
  }
}
