package dev.spanwise.spring.internal.observation;

import dev.spanwise.lifecycle.DurationRecorder;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.WhileTracing;
import dev.spanwise.spring.internal.client.HttpClientWiring;
import dev.spanwise.spring.internal.client.OverwrittenHeaders;
import dev.spanwise.spring.internal.metrics.DurationTimers;
import dev.spanwise.spring.internal.metrics.EngineMeters;
import dev.spanwise.spring.internal.settings.ObservationSwitches;
import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.scheduling.annotation.SchedulingConfigurer;

/**
 * Turns Micrometer observations into spans, and has Spring's HTTP clients and scheduled tasks make
 * observations, with or without Actuator.
 */
@AutoConfiguration(
    value = "spanwiseObservationAutoConfiguration",
    after = EngineAutoConfiguration.class,
    afterName = {
      ObservationAutoConfiguration.BOOT_3_OBSERVATIONS,
      "org.springframework.boot.actuate.autoconfigure.tracing.MicrometerTracingAutoConfiguration",
      "org.springframework.boot.micrometer.observation.autoconfigure.ObservationAutoConfiguration",
      "org.springframework.boot.micrometer.tracing.autoconfigure.MicrometerTracingAutoConfiguration"
    })
@WhileTracing
@Conditional(OnObservable.class)
@Import(SecurityAsItWas.class)
public final class ObservationAutoConfiguration {
  static final String BOOT_3_OBSERVATIONS =
      "org.springframework.boot.actuate.autoconfigure.observation.ObservationAutoConfiguration";
  static final String REGISTRY_BEAN = "spanwiseObservationRegistry";
  static final String BRIDGE_BEAN = "spanwiseBridgeHandler";

  ObservationAutoConfiguration() {}

  /** For an application without Actuator. It gives way to one that a later starter defines. */
  @Bean(REGISTRY_BEAN)
  @Fallback
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static ObservationRegistry spanwiseObservationRegistry(ConfigurableEnvironment environment) {
    ObservationSwitches switches = new ObservationSwitches(environment);
    KeyValues common =
        KeyValues.of(switches.keyValues().entrySet(), Map.Entry::getKey, Map.Entry::getValue);
    ObservationRegistry registry = ObservationRegistry.create();
    registry
        .observationConfig()
        .observationPredicate((name, observed) -> switches.allow(name))
        .observationFilter(observed -> observed.addLowCardinalityKeyValues(common));
    return registry;
  }

  @Bean
  static RegistryWiring spanwiseRegistryWiring(
      ConfigurableListableBeanFactory beans, ConfigurableEnvironment environment) {
    return new RegistryWiring(beans, environment);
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
    static HttpClientWiring spanwiseHttpClientWiring(
        ObjectProvider<ObservationRegistry> registry, ConfigurableListableBeanFactory beans) {
      return new HttpClientWiring(registry, beans.containsBean(BRIDGE_BEAN));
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

    @Bean
    @ConditionalOnClass(name = "org.springframework.web.client.RestClient")
    ObservationHandler<?> spanwiseOverwrittenHeaders() {
      return new OverwrittenHeaders();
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
