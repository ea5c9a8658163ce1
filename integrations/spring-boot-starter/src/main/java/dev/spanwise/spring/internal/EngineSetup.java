package dev.spanwise.spring.internal;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.spring.SpanwiseCustomizer;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.core.env.ConfigurableEnvironment;

/** Fills the engine's builder from the application's properties and beans. */
final class EngineSetup {
  private final ConfigurableEnvironment environment;
  private final ConfigurableListableBeanFactory beans;
  private final LastToClose last;
  private final Map<String, String> settings;

  EngineSetup(
      ConfigurableEnvironment environment,
      ConfigurableListableBeanFactory beans,
      LastToClose last) {
    this.environment = environment;
    this.beans = beans;
    this.last = last;
    this.settings = SpringSettings.of(environment);
  }

  /**
   * Beside Micrometer's bridge, Boot builds an SDK that nothing would use once the engine is ours,
   * and that would shut the application's exporters down ahead of our last export.
   */
  static void removeBootSdk(ConfigurableListableBeanFactory beans) {
    if (beans.containsBeanDefinition(EngineAutoConfiguration.ENGINE_BEAN)
        && beans instanceof BeanDefinitionRegistry registry) {
      for (String name : List.of("otelSdkTracerProvider", "otelSpanProcessor", "otelSampler")) {
        if (isBoots(beans, name)) {
          registry.removeBeanDefinition(name);
        }
      }
    }
  }

  private static boolean isBoots(ConfigurableListableBeanFactory beans, String name) {
    String factory =
        beans.containsBeanDefinition(name)
            ? beans.getBeanDefinition(name).getFactoryBeanName()
            : null;
    return factory != null && factory.startsWith("org.springframework.boot.");
  }

  SpanwiseBuilder builder() {
    addDefaultsFromBoot();
    SpanwiseBuilder builder = Spanwise.builder().settings(settings).flushOnExit(false);
    // Boot makes an exporter of its own from the same variables, which would send each span twice.
    boolean ownOtlp =
        settings.containsKey("otel.exporter.otlp.endpoint")
            || settings.containsKey("otel.exporter.otlp.traces.endpoint");
    for (String name : beans.getBeanNamesForType(SpanExporter.class)) {
      if (!(ownOtlp && isBoots(beans, name))) {
        builder.addSpanExporter(use(name, SpanExporter.class));
      }
    }
    for (String name : beans.getBeanNamesForType(SpanProcessor.class)) {
      builder.addSpanProcessor(use(name, SpanProcessor.class));
    }
    beans.getBeanProvider(Sampler.class).ifUnique(builder::sampler);
    beans.getBeanProvider(MeterProvider.class).ifUnique(builder::meterProvider);
    beans.getBeanProvider(LoggerProvider.class).ifUnique(builder::loggerProvider);
    beans
        .getBeanProvider(SpanwiseCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(builder));
    return builder;
  }

  private void addDefaultsFromBoot() {
    String application = environment.getProperty("spring.application.name", "");
    String attributes = settings.getOrDefault("otel.resource.attributes", "");
    if (!application.isBlank() && !attributes.matches("(?s)(.*[,\"'])?\\s*service\\.name\\s*=.*")) {
      settings.putIfAbsent("otel.service.name", application);
    }
    String probability = environment.getProperty("management.tracing.sampling.probability");
    if (probability != null && !settings.containsKey("otel.traces.sampler")) {
      settings.put("otel.traces.sampler", "parentbased_traceidratio");
      settings.putIfAbsent("otel.traces.sampler.arg", probability);
    }
  }

  private <T> T use(String name, Class<T> type) {
    last.outlivedBy(name);
    return beans.getBean(name, type);
  }
}
