package dev.spanwise.spring.internal.batch;

import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Traces Spring Batch 6. The class that it asks for is in another package in older releases. */
@AutoConfiguration(value = "spanwiseBatchAutoConfiguration", after = EngineAutoConfiguration.class)
@ConditionalOnBean(EngineAutoConfiguration.class)
@ConditionalOnClass(name = "org.springframework.batch.core.job.Job")
public final class BatchAutoConfiguration {
  BatchAutoConfiguration() {}

  @Bean
  static BatchWiring spanwiseBatchWiring(ObjectProvider<Lifecycle> lifecycle) {
    return new BatchWiring(lifecycle);
  }
}
