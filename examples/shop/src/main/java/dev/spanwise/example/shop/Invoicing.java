package dev.spanwise.example.shop;

import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.builder.FlowBuilder;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.flow.Flow;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.repeat.RepeatStatus;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.jdbc.core.simple.JdbcClient;

/** A batch job whose first two steps run side by side. */
@Configuration(proxyBeanMethods = false)
class Invoicing {
  private final JobRepository repository;
  private final JdbcClient database;

  Invoicing(JobRepository repository, JdbcClient database) {
    this.repository = repository;
    this.database = database;
  }

  @Bean
  Job invoiceOrders() {
    Flow both =
        new FlowBuilder<Flow>("prepare")
            .split(new SimpleAsyncTaskExecutor("invoicing-"))
            .add(
                flowOf(
                    step(
                        "mark-invoiced", "update purchase set invoiced = true where not invoiced")),
                flowOf(step("drop-empty", "delete from purchase where quantity = 0")))
            .build();
    return new JobBuilder("invoice-orders", repository)
        .start(both)
        .next(step("archive", "delete from purchase where invoiced"))
        .end()
        .build();
  }

  private static Flow flowOf(Step step) {
    return new FlowBuilder<Flow>(step.getName()).start(step).build();
  }

  private Step step(String name, String sql) {
    return new StepBuilder(name, repository)
        .tasklet(
            (contribution, chunk) -> {
              contribution.incrementWriteCount(database.sql(sql).update());
              return RepeatStatus.FINISHED;
            })
        .build();
  }
}
