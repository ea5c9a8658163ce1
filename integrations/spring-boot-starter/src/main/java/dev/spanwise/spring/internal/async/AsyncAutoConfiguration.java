package dev.spanwise.spring.internal.async;

import dev.spanwise.spring.internal.EngineAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Bean;

/** Carries the trace into {@code @Async} methods and the tasks of executors that are beans. */
@AutoConfiguration(after = EngineAutoConfiguration.class)
@ConditionalOnBean(EngineAutoConfiguration.class)
public final class AsyncAutoConfiguration {
  AsyncAutoConfiguration() {}

  @Bean
  static AsyncMethodWiring spanwiseAsyncMethodWiring() {
    return new AsyncMethodWiring();
  }

  @Bean
  static ExecutorWiring spanwiseExecutorWiring() {
    return new ExecutorWiring();
  }
}
