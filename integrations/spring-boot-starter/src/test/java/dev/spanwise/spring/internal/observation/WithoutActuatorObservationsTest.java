package dev.spanwise.spring.internal.observation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.PropagationCases;
import dev.spanwise.spring.fixtures.Store;
import dev.spanwise.spring.fixtures.Upstream;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;

/** The starter alone, under a context path. */
class WithoutActuatorObservationsTest {
  private static final AtomicReference<Runnable> probe = new AtomicReference<>();
  private static App app;

  /** Adds a health indicator, whose types are in another package in each line of Boot. */
  @Configuration(proxyBeanMethods = false)
  @Import(Store.class)
  static class Probed {
    @Bean
    static BeanFactoryPostProcessor indicator() throws Exception {
      String boot4 = "org.springframework.boot.health.contributor.Health";
      String health =
          ClassUtils.isPresent(boot4, null)
              ? boot4
              : "org.springframework.boot.actuate.health.Health";
      Object builder = Class.forName(health).getMethod("up").invoke(null);
      Object up = builder.getClass().getMethod("build").invoke(builder);
      Object indicator =
          Proxy.newProxyInstance(
              Probed.class.getClassLoader(),
              new Class<?>[] {Class.forName(health + "Indicator")},
              (proxy, method, args) -> {
                if (method.getDeclaringClass() == Object.class) {
                  return method.invoke(up, args);
                }
                probe.get().run();
                return up;
              });
      return beans -> beans.registerSingleton("probeHealthIndicator", indicator);
    }
  }

  @BeforeAll
  static void start() {
    app =
        new App(
            Probed.class,
            App.Beside.NOTHING,
            "server.servlet.context-path=/shop",
            "spanwise.ignore.paths[0]=/plain/**");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Nested
  class Propagation extends PropagationCases {
    Propagation() {
      super(WithoutActuatorObservationsTest.app, "/shop");
    }
  }

  @Test
  void healthChecksLeaveNoSpanAndSampleNothingDownstream() throws Exception {
    app.reset();
    try (Upstream upstream = new Upstream()) {
      RestClient client = app.bean(RestClient.class);
      probe.set(
          () ->
              Spans.runInSpan(
                  "probe", span -> client.get().uri(upstream.url()).retrieve().toBodilessEntity()));
      for (int i = 0; i < 50; i++) {
        assertThat(app.get("/shop/actuator/health").statusCode()).isEqualTo(200);
      }
      app.get("/shop/plain/1");
      app.get("/shop/ping");

      assertThat(app.tree()).isEqualTo("GET /shop/ping\n  Handler:/shop/ping\n  Response:write\n");
      assertThat(upstream.traceparents)
          .hasSize(50)
          .allMatch(header -> header.matches("00-.*-0[02]"));
    }
  }

  @Test
  void failedCallFollowsTheConventionsAndIsStoredOnce() throws Exception {
    app.reset();
    try (Upstream upstream = new Upstream()) {
      app.get("/shop/call/client?url=" + upstream.url() + "/down");

      assertThat(app.tree())
          .contains("  Handler:/shop/call/{client} ERROR\n    GET ERROR +exception\n")
          .containsOnlyOnce("+exception");
      assertThat(app.attributes("GET"))
          .containsOnlyKeys(
              "http.request.method",
              "url.full",
              "server.address",
              "server.port",
              "http.response.status_code",
              "error.type")
          .containsEntry("url.full", upstream.url() + "/down")
          .containsEntry("error.type", "503");
    }
  }
}
