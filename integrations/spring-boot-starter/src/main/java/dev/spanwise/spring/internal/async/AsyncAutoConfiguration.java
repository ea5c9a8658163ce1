package dev.spanwise.spring.internal.async;

import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.WhileTracing;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;

/** Carries the trace into {@code @Async} methods and the tasks of executors that are beans. */
@AutoConfiguration(after = EngineAutoConfiguration.class)
@WhileTracing
public final class AsyncAutoConfiguration {
  AsyncAutoConfiguration() {}

  @Bean
  static AsyncMethodWiring spanwiseAsyncMethodWiring() {
    return new AsyncMethodWiring();
  }

  @Bean
  static PoolWiring spanwisePoolWiring(ConfigurableListableBeanFactory beans) {
    return new PoolWiring(beans);
  }

  @Bean
  static BeanPostProcessor spanwiseExecutorWiring() {
    return ThreadDecorator.wiring();
  }
}
