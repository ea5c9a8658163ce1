package dev.spanwise.spring.internal.observation;

import dev.spanwise.lifecycle.DurationRecorder;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.GlobalObservationConvention;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationPredicate;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.SchedulingConfigurer;

/**
 * Turns Micrometer observations into spans, and has Spring's HTTP clients and scheduled tasks make
 * observations, with or without Actuator.
 */
@AutoConfiguration(
    value = "spanwiseObservationAutoConfiguration",
    after = EngineAutoConfiguration.class,
    afterName = {
      "org.springframework.boot.actuate.autoconfigure.observation.ObservationAutoConfiguration",
      "org.springframework.boot.actuate.autoconfigure.tracing.MicrometerTracingAutoConfiguration",
      "org.springframework.boot.micrometer.observation.autoconfigure.ObservationAutoConfiguration",
      "org.springframework.boot.micrometer.tracing.autoconfigure.MicrometerTracingAutoConfiguration"
    })
@ConditionalOnBean(EngineAutoConfiguration.class)
public final class ObservationAutoConfiguration {
  static final String BRIDGE_BEAN = "spanwiseBridgeHandler";

  ObservationAutoConfiguration() {}

  /** Does what Actuator would, for an application without it. */
  @Bean
  @ConditionalOnMissingBean
  ObservationRegistry spanwiseObservationRegistry() {
    return ObservationRegistry.create();
  }

  @Bean
  @ConditionalOnBean(name = "spanwiseObservationRegistry")
  SmartInitializingSingleton spanwiseObservationSetup(
      ObservationRegistry registry, BeanFactory beans) {
    return () -> {
      ObservationRegistry.ObservationConfig config = registry.observationConfig();
      beans
          .getBeanProvider(ObservationHandler.class)
          .orderedStream()
          .forEach(config::observationHandler);
      beans
          .getBeanProvider(ObservationPredicate.class)
          .orderedStream()
          .forEach(config::observationPredicate);
      beans
          .getBeanProvider(ObservationFilter.class)
          .orderedStream()
          .forEach(config::observationFilter);
      beans
          .getBeanProvider(GlobalObservationConvention.class)
          .orderedStream()
          .forEach(config::observationConvention);
    };
  }

  @Bean
  static RegistryWiring spanwiseRegistryWiring() {
    return new RegistryWiring();
  }

  @Bean
  SchedulingConfigurer spanwiseScheduling(ObjectProvider<ObservationRegistry> registry) {
    return tasks -> {
      if (tasks.getObservationRegistry() == null) {
        registry.ifUnique(tasks::setObservationRegistry);
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.web.client.RestClient")
  static class HttpClients {
    @Bean
    static HttpClientWiring spanwiseHttpClientWiring(ObjectProvider<ObservationRegistry> registry) {
      return new HttpClientWiring(registry);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.tracing.otel.bridge.OtelTracer")
  @ConditionalOnBean(
      type = {
        "io.micrometer.tracing.otel.bridge.OtelTracer",
        "io.micrometer.tracing.handler.DefaultTracingObservationHandler"
      })
  static class BesideBridge {
    @Bean(BRIDGE_BEAN)
    BridgeHandler spanwiseBridgeHandler(io.micrometer.tracing.Tracer tracer) {
      return new BridgeHandler(tracer);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
  static class WithMeters {
    @Bean
    @ConditionalOnMissingBean(DurationRecorder.class)
    DurationTimers spanwiseDurationTimers(ObjectProvider<MeterRegistry> registry) {
      return new DurationTimers(registry);
    }

    @Bean
    EngineMeters spanwiseEngineMeters(
        ObjectProvider<MeterRegistry> registry, OpenTelemetry engine) {
      return new EngineMeters(registry, engine);
    }
  }
}
