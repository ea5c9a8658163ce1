package dev.spanwise.spring.internal;

import dev.spanwise.spring.internal.settings.OnEnabled;
import dev.spanwise.spring.internal.settings.SpringSettings;
import io.micrometer.tracing.otel.bridge.OtelPropagator;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.OpenTelemetrySdkBuilder;
import io.opentelemetry.sdk.logs.SdkLoggerProvider;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.ConfigurableEnvironment;

/** Keeps the beans around Boot's OpenTelemetry SDK working, once our engine has taken its place. */
@AutoConfiguration(
    after = EngineAutoConfiguration.class,
    afterName = {EngineAutoConfiguration.BOOT_3_SDK, EngineAutoConfiguration.BOOT_4_SDK})
@Conditional(OnEnabled.class)
@ConditionalOnClass(name = "io.opentelemetry.sdk.OpenTelemetrySdk")
@ConditionalOnBean(name = {EngineAutoConfiguration.ENGINE_BEAN, "openTelemetryResource"})
public final class BootSdkAutoConfiguration {
  BootSdkAutoConfiguration() {}

  /** For a bean that asks for the SDK by its class. Boot makes none beside another engine. */
  @Bean(destroyMethod = "")
  @Lazy
  @Fallback
  OpenTelemetrySdk spanwiseBootSdk(BeanFactory beans) {
    OpenTelemetrySdkBuilder sdk = OpenTelemetrySdk.builder();
    beans.getBeanProvider(SdkTracerProvider.class).ifAvailable(sdk::setTracerProvider);
    beans.getBeanProvider(ContextPropagators.class).ifAvailable(sdk::setPropagators);
    beans.getBeanProvider(SdkLoggerProvider.class).ifAvailable(sdk::setLoggerProvider);
    beans.getBeanProvider(SdkMeterProvider.class).ifAvailable(sdk::setMeterProvider);
    return sdk.build();
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.tracing.otel.bridge.OtelPropagator")
  static class BesideBridge {
    /** The bridge writes the headers of outgoing calls, and knows only Boot's properties. */
    @Bean
    static BeanPostProcessor spanwiseBridgePropagation(
        ConfigurableEnvironment environment, ConfigurableListableBeanFactory beans) {
      return new BeanPostProcessor() {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
          return bean instanceof OtelPropagator
                  && BootBeans.isBoots(beans, name)
                  && SpringSettings.followsBoot(environment)
                  && new BootPropagation(environment, beans).isOverruled()
              ? new OtelPropagator(
                  beans.getBean(OpenTelemetry.class).getPropagators(), beans.getBean(Tracer.class))
              : bean;
        }
      };
    }
  }
}
