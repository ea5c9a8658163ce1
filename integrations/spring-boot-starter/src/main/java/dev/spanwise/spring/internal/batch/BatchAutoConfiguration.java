package dev.spanwise.spring.internal.batch;

import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.WhileTracing;
import dev.spanwise.spring.internal.settings.ObservationSwitches;
import dev.spanwise.spring.internal.settings.Releases;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;

/** Traces Spring Batch 6. Its {@code Job} is in another package in older releases. */
@AutoConfiguration(value = "spanwiseBatchAutoConfiguration", after = EngineAutoConfiguration.class)
@WhileTracing
public final class BatchAutoConfiguration {
  BatchAutoConfiguration() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.batch.core.job.Job")
  static class Supported {
    @Bean
    static BeanPostProcessor spanwiseBatchWiring(
        ObjectProvider<Lifecycle> lifecycle, ConfigurableEnvironment environment) {
      return new ObservationSwitches(environment).allow("spring.batch.job")
          ? new BatchWiring(lifecycle)
          : new BeanPostProcessor() {};
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.batch.core.Job")
  @ConditionalOnBean(type = "org.springframework.batch.core.Job")
  static class Older {
    @Bean
    SmartInitializingSingleton spanwiseBatchWarning() {
      return () -> Releases.stepBack("Spanwise does not trace jobs as workflows", "Spring Batch 6");
    }
  }
}
