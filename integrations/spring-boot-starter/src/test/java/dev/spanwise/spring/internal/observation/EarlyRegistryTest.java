package dev.spanwise.spring.internal.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.Spans;
import dev.spanwise.spring.GuestTest;
import dev.spanwise.spring.fixtures.App;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationPredicate;
import io.micrometer.observation.ObservationRegistry;
import jakarta.annotation.PostConstruct;
import jakarta.servlet.Filter;
import java.lang.ref.WeakReference;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Observations become spans whenever a bean asks for the registry. */
class EarlyRegistryTest {
  private static void observe(String name, ObservationRegistry registry) {
    Observation.createNotStarted(name, registry).observe(() -> {});
  }

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Eager {
    @Bean
    static BeanFactoryPostProcessor definitions(ObservationRegistry registry) {
      return beans ->
          Observation.createNotStarted("definitions", registry)
              .observe(() -> observe("scan", registry));
    }

    @Bean
    static BeanPostProcessor processor(ObservationRegistry registry) {
      observe("processor", registry);
      return new BeanPostProcessor() {};
    }

    @Bean
    Filter filter(ObservationRegistry registry) {
      Observation.createNotStarted("filter", registry)
          .observe(() -> Spans.startSpan("rules").end());
      return (request, response, chain) -> chain.doFilter(request, response);
    }

    @Bean
    Warming warming(ObservationRegistry registry) {
      return new Warming(registry);
    }
  }

  record Warming(ObservationRegistry registry) {
    @PostConstruct
    void warm() {
      observe("warm", registry);
    }
  }

  @ParameterizedTest
  @EnumSource
  void eachObservationHasOneSpan(App.Beside beside) throws Exception {
    String noRequests = "management.observations.enable.http.server=false";
    try (App app = new App(Eager.class, beside, noRequests)) {
      app.get("/ping");
      observe("later", app.bean(ObservationRegistry.class));

      assertThat(app.tree())
          .isEqualTo("definitions\n  scan\nprocessor\nfilter\n  rules\nwarm\nlater\n");
    }
  }

  @Configuration(proxyBeanMethods = false)
  @Import(GuestTest.Starter.class)
  static class Cold {
    @Bean
    Warming warming(ObservationRegistry registry) {
      return new Warming(registry);
    }

    @Bean
    ObservationPredicate notWarm() {
      return (name, observed) -> !name.equals("warm");
    }
  }

  @Test
  void predicateBeansHoldFromTheFirstBean() {
    try (App app = App.withoutServer(Cold.class, App.Beside.NOTHING)) {
      observe("later", app.bean(ObservationRegistry.class));

      assertThat(app.tree()).isEqualTo("later\n");
    }
  }

  @Test
  void disabledEngineLeavesObservationsAlone() {
    App app = App.withoutServer(Eager.class, App.Beside.NOTHING, "otel.sdk.disabled=true");
    app.close();

    assertThat(app.exportedSoFar()).isEmpty();
    assertThat(app.warnings()).noneMatch(warning -> warning.contains("observation"));
  }

  @Test
  void scopeThatIsClosedElsewhereLeavesNothingOnItsThread() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (App app = App.withoutServer(GuestTest.Starter.class, App.Beside.NOTHING)) {
      ObservationRegistry registry = app.bean(ObservationRegistry.class);
      WeakReference<Object> work = abandonOn(thread, registry);

      await()
          .until(
              () -> {
                System.gc();
                return work.get() == null;
              });
    } finally {
      thread.shutdown();
    }
  }

  private static WeakReference<Object> abandonOn(
      ExecutorService thread, ObservationRegistry registry) throws Exception {
    Observation observation = Observation.start("work", registry);
    Observation.Scope scope = Spans.wrap(thread).submit(observation::openScope).get();
    thread.submit(() -> registry.setCurrentObservationScope(null)).get();
    scope.close();
    observation.stop();
    return new WeakReference<>(observation.getContext());
  }
}
