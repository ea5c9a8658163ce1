package dev.spanwise.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.spanwise.spring.internal.SpringSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.web.client.RestClient;

/** A Boot application with {@code spanwise-sentry} on its class path, and a stand-in for Sentry. */
class SentryTest {
  private static final String TRACE = "771a43a4192642f0b136d5159a501700";

  private final List<String> envelopes = new CopyOnWriteArrayList<>();
  private final Map<String, Headers> calls = new ConcurrentHashMap<>();

  @Test
  void theDsnIsTheWholeSetUp() throws Exception {
    HttpServer server = startServer();
    String address = "127.0.0.1:" + server.getAddress().getPort();
    StandardEnvironment environment = new StandardEnvironment();
    environment
        .getPropertySources()
        .addFirst(
            new SystemEnvironmentPropertySource(
                "variables", Map.of("SENTRY_DSN", "http://key@" + address + "/42")));
    // Neither turns anything on. The first keeps a failing run away from the default endpoint.
    String[] limits = {"otel.traces.exporter=none", "sentry.trace-propagation-targets[0]=/inside"};
    try (ConfigurableApplicationContext store =
        App.builder(Store.class, App.Beside.NOTHING, limits).environment(environment).run()) {
      String port = store.getEnvironment().getProperty("local.server.port");
      App.sendTo(port, "GET", "/orders/7", "sentry-trace", TRACE + "-b7ad6b7169203331-1");
      App.sendTo(port, "GET", "/nowhere");
      for (String path : List.of("/inside", "/outside")) {
        RestClient client = store.getBean(RestClient.class);
        client
            .get()
            .uri("http://" + address + path)
            .header("baggage", "a=1")
            .retrieve()
            .toBodilessEntity();
      }
    } finally {
      server.stop(0);
    }

    assertThat(envelopes)
        .filteredOn(envelope -> envelope.contains("{\"type\":\"event\""))
        .singleElement()
        .asString()
        .contains(
            TRACE,
            "\"transaction\":\"GET /orders/{id}\"",
            "\"value\":\"boom\"",
            "\"op\":\"handler\"");
    assertThat(envelopes)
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

  private HttpServer startServer() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          if (path.equals("/api/42/envelope/")) {
            envelopes.add(
                new String(new GZIPInputStream(exchange.getRequestBody()).readAllBytes(), UTF_8));
          }
          calls.put(path, exchange.getRequestHeaders());
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    server.start();
    return server;
  }
}
