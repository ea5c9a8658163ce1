package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.internal.policy.AiErrors;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.WhileTracing;
import org.springframework.ai.chat.client.ChatClientBuilderCustomizer;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** Traces Spring AI 2 when it is there. */
@AutoConfiguration(value = "spanwiseAiAutoConfiguration", after = EngineAutoConfiguration.class)
@WhileTracing
public final class AiAutoConfiguration {
  AiAutoConfiguration() {}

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
  @Conditional(AiObservations.class)
  @ConditionalOnClass(name = "org.springframework.ai.chat.client.ChatClientBuilderCustomizer")
  static class ChatClients {
    @Bean
    ChatClientBuilderCustomizer spanwiseChunkAdvisor() {
      return builder -> builder.defaultAdvisors(new ChunkAdvisor());
    }
  }
}
