package dev.spanwise.spring.internal.ai;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.internal.AiErrors;
import dev.spanwise.ai.internal.AiSettings;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.Settings;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.SpringSettings;
import io.opentelemetry.api.OpenTelemetry;
import java.util.List;
import java.util.Map;
import org.springframework.ai.chat.client.ChatClientBuilderCustomizer;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;

/** Sets typed spans up, and traces Spring AI 2 when it is there. */
@AutoConfiguration(value = "spanwiseAiAutoConfiguration", after = EngineAutoConfiguration.class)
@ConditionalOnBean(Lifecycle.class)
public final class AiAutoConfiguration {
  AiAutoConfiguration() {}

  /** Our engine passes the application's properties on to typed spans; another one does not. */
  @Bean
  DisposableBean spanwiseTypedSpanSettings(
      OpenTelemetry engine, ConfigurableEnvironment environment) {
    if (engine instanceof Spanwise) {
      return () -> {};
    }
    Settings settings =
        new Settings(Map.of(), Map.of(), SpringSettings.of(environment), Log.SHARED);
    AiSettings.use(settings);
    Redactor.install(Redactor.of(settings, List.of(), List.of()));
    return () -> Redactor.install(null);
  }

  /** Any version's errors may quote a prompt, and some arise before the first typed span. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.ai.chat.model.ChatModel")
  static class Errors {
    Errors() {
      AiErrors.watch();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @Conditional(AiObservations.class)
  static class Models {
    @Bean
    AiSpans spanwiseAiSpans() {
      return new AiSpans();
    }

    @Bean
    static ToolFailures spanwiseToolFailures() {
      return new ToolFailures();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.ai.chat.client.ChatClientBuilderCustomizer")
  static class ChatClients {
    @Bean
    ChatClientBuilderCustomizer spanwiseChunkAdvisor() {
      return builder -> builder.defaultAdvisors(new ChunkAdvisor());
    }
  }
}
