package dev.spanwise.spring.internal;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.Installed;
import dev.spanwise.api.internal.SpanSource;
import dev.spanwise.lifecycle.DurationRecorder;
import dev.spanwise.lifecycle.Lifecycle;
import io.opentelemetry.api.OpenTelemetry;
import java.util.Arrays;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.DependsOn;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/** Provides the engine and the {@link Lifecycle}, on which the starter's other parts depend. */
@AutoConfiguration(
    afterName =
        "io.opentelemetry.instrumentation.spring.autoconfigure.OpenTelemetryAutoConfiguration",
    beforeName = {
      "org.springframework.boot.actuate.autoconfigure.opentelemetry.OpenTelemetryAutoConfiguration",
      "org.springframework.boot.opentelemetry.autoconfigure.OpenTelemetrySdkAutoConfiguration"
    })
@Conditional({OnEnabled.class, OnOneEngine.class})
public final class EngineAutoConfiguration {
  static final String ENGINE_BEAN = "spanwiseEngine";
  private static final String FACADE_BEAN = "spanwiseFacade";

  EngineAutoConfiguration() {}

  @Bean(name = ENGINE_BEAN, destroyMethod = "")
  @ConditionalOnMissingBean(OpenTelemetry.class)
  Spanwise spanwise(
      ConfigurableEnvironment environment,
      ConfigurableListableBeanFactory beans,
      LastToClose last) {
    Spanwise engine = new EngineSetup(environment, beans, last).builder().start();
    last.close(engine::close);
    return engine;
  }

  @Bean
  static LastToClose spanwiseLastToClose() {
    return new LastToClose();
  }

  @Bean
  static BeanFactoryPostProcessor spanwiseInPlaceOfBootSdk() {
    return EngineSetup::removeBootSdk;
  }

  @Bean(destroyMethod = "")
  @ConditionalOnMissingBean
  @DependsOn(FACADE_BEAN)
  Lifecycle spanwiseLifecycle(
      OpenTelemetry engine,
      ConfigurableEnvironment environment,
      ObjectProvider<DurationRecorder> recorders,
      LastToClose last) {
    Lifecycle.Builder builder = Lifecycle.builder().openTelemetry(engine);
    builder.settings(SpringSettings.of(environment));
    builder.healthPath(healthPath(environment));
    recorders.ifUnique(builder::durationRecorder);
    Lifecycle lifecycle = builder.build();
    last.close(lifecycle::close);
    return lifecycle;
  }

  /** Starts the engine ahead of the application's beans, which may make spans as they start. */
  @Bean
  static BeanFactoryInitializer<ListableBeanFactory> spanwiseEarlyStart() {
    return beans -> {
      beans.getBean(FACADE_BEAN);
      beans.getBean(Lifecycle.class);
    };
  }

  /** Puts the application's own engine behind {@link Spans}. Ours installs itself. */
  @Bean(FACADE_BEAN)
  Object spanwiseFacade(OpenTelemetry engine, ListableBeanFactory beans, LastToClose last) {
    if (!beans.containsBeanDefinition(ENGINE_BEAN)) {
      Spans.install(engine);
      SpanSource installed = Installed.source();
      last.close(() -> Installed.remove(installed));
      Arrays.stream(beans.getBeanNamesForType(OpenTelemetry.class)).forEach(last::outlivedBy);
    }
    return new Object();
  }

  private static String healthPath(Environment environment) {
    String path =
        String.join(
            "/",
            environment.getProperty("spring.mvc.servlet.path", ""),
            environment.getProperty("management.endpoints.web.base-path", "actuator"),
            environment.getProperty("management.endpoints.web.path-mapping.health", "health"),
            "**");
    return path.replaceAll("/+", "/");
  }
}
