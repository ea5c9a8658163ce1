package dev.spanwise.spring.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.spring.GuestTest;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Upstream;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.context.Scope;
import org.junit.jupiter.api.Test;
import org.springframework.web.reactive.function.client.WebClient;

class WebClientTest {
  @Test
  void observedCallKeepsTheApplicationsBaggage() throws Exception {
    try (App app = App.withoutServer(GuestTest.Starter.class, App.Beside.NOTHING);
        Upstream upstream = new Upstream();
        Scope ignored = Baggage.builder().put("tenant", "acme").build().makeCurrent()) {
      WebClient client =
          WebClient.builder().observationRegistry(app.bean(ObservationRegistry.class)).build();

      client
          .get()
          .uri(upstream.url())
          .header("baggage", "route=blue")
          .retrieve()
          .toBodilessEntity()
          .block();

      assertThat(upstream.header("baggage")).containsExactly("route=blue,tenant=acme");
      assertThat(upstream.header("traceparent").get(0)).contains(app.spans().get(0).getSpanId());
    }
  }
}
