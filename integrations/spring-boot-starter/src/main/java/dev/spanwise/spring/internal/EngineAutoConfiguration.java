package dev.spanwise.spring.internal;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.config.InstalledSettings;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.lifecycle.DurationRecorder;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.logs.LogCorrelation;
import dev.spanwise.spring.internal.settings.BootProperties;
import dev.spanwise.spring.internal.settings.OnEnabled;
import dev.spanwise.spring.internal.settings.SpringSettings;
import io.opentelemetry.api.OpenTelemetry;
import java.util.Arrays;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.DependsOn;
import org.springframework.core.env.ConfigurableEnvironment;

/** Provides the engine and the {@link Lifecycle}, on which the starter's other parts depend. */
@AutoConfiguration(
    afterName =
        "io.opentelemetry.instrumentation.spring.autoconfigure.OpenTelemetryAutoConfiguration",
    beforeName = {EngineAutoConfiguration.BOOT_3_SDK, EngineAutoConfiguration.BOOT_4_SDK})
@Conditional({OnEnabled.class, OnOneEngine.class})
public final class EngineAutoConfiguration {
  static final String BOOT_3_SDK =
      "org.springframework.boot.actuate.autoconfigure.opentelemetry.OpenTelemetryAutoConfiguration";
  static final String BOOT_4_SDK =
      "org.springframework.boot.opentelemetry.autoconfigure.OpenTelemetrySdkAutoConfiguration";
  static final String ENGINE_BEAN = "spanwiseEngine";
  private static final String FACADE_BEAN = "spanwiseFacade";

  EngineAutoConfiguration() {}

  @Bean(name = ENGINE_BEAN, destroyMethod = "")
  @ConditionalOnMissingBean(OpenTelemetry.class)
  Spanwise spanwise(
      ConfigurableEnvironment environment,
      ConfigurableListableBeanFactory beans,
      LastToClose last) {
    Spanwise engine = new EngineSetup(environment, beans).builder().start();
    last.close(engine::close);
    return engine;
  }

  @Bean
  static LastToClose spanwiseLastToClose(ConfigurableListableBeanFactory beans) {
    return new LastToClose(beans);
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
  Object spanwiseFacade(
      OpenTelemetry engine,
      ConfigurableEnvironment environment,
      ConfigurableListableBeanFactory beans,
      LastToClose last) {
    last.close(LogCorrelation.start(environment));
    if (!beans.containsBeanDefinition(ENGINE_BEAN)) {
      SpanSource installed = SpanSource.of(engine);
      last.close(() -> Installed.remove(installed));
      // An engine of ours passes its settings on to typed spans; another one does not.
      if (!(engine instanceof Spanwise)) {
        Settings settings = SpringSettings.settings(environment);
        InstalledSettings.add(settings, Redactor.of(settings, List.of(), List.of()));
        last.close(() -> InstalledSettings.remove(settings));
      }
      Installed.add(installed);
      Arrays.stream(beans.getBeanNamesForType(OpenTelemetry.class))
          .forEach(name -> LastToClose.outlivedBy(beans, name));
    }
    return new Object();
  }

  private static String healthPath(ConfigurableEnvironment environment) {
    BootProperties boot = BootProperties.of(environment);
    String path =
        String.join(
            "/",
            boot.textOr("spring.mvc.servlet.path", ""),
            boot.textOr("management.endpoints.web.base-path", "actuator"),
            boot.textOr("management.endpoints.web.path-mapping.health", "health"),
            "**");
    return path.replaceAll("/+", "/");
  }
}
