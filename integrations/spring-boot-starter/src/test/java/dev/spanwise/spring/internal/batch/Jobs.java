package dev.spanwise.spring.internal.batch;

import dev.spanwise.api.Spans;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.observation.ObservationAutoConfiguration;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.batch.core.ExitStatus;
import org.springframework.batch.core.configuration.annotation.EnableBatchProcessing;
import org.springframework.batch.core.configuration.annotation.EnableJdbcJobRepository;
import org.springframework.batch.core.configuration.annotation.JobScope;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.builder.FlowBuilder;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.flow.Flow;
import org.springframework.batch.core.job.parameters.DefaultJobParametersValidator;
import org.springframework.batch.core.listener.JobExecutionListener;
import org.springframework.batch.core.partition.support.SimplePartitioner;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.core.step.item.ChunkProcessor;
import org.springframework.batch.core.step.item.ChunkTaskExecutorItemWriter;
import org.springframework.batch.infrastructure.item.Chunk;
import org.springframework.batch.infrastructure.item.ItemReader;
import org.springframework.batch.infrastructure.repeat.RepeatStatus;
import org.springframework.batch.infrastructure.support.transaction.ResourcelessTransactionManager;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.support.JdbcTransactionManager;

/** Jobs whose steps and executors are, but for one, no beans. */
@Configuration(proxyBeanMethods = false)
@EnableBatchProcessing
@EnableJdbcJobRepository
@ImportAutoConfiguration({
  EngineAutoConfiguration.class,
  BatchAutoConfiguration.class,
  ObservationAutoConfiguration.class
})
class Jobs implements DisposableBean {
  private static final Logger log = LoggerFactory.getLogger(Jobs.class);

  final CountDownLatch stuck = new CountDownLatch(1);
  final CountDownLatch release = new CountDownLatch(1);
  private final ExecutorService threads = Executors.newFixedThreadPool(4);
  private final AsyncTaskExecutor fourThreads = new TaskExecutorAdapter(threads);

  @Override
  public void destroy() {
    threads.shutdown();
  }

  @Bean(destroyMethod = "shutdown")
  DataSource dataSource() {
    return new EmbeddedDatabaseBuilder()
        .setType(EmbeddedDatabaseType.H2)
        .generateUniqueName(true)
        .addScript("/org/springframework/batch/core/schema-h2.sql")
        .build();
  }

  @Bean
  JdbcTransactionManager transactionManager(DataSource source) {
    return new JdbcTransactionManager(source);
  }

  private static Step step(String name, JobRepository repository, Callable<?> work) {
    return new StepBuilder(name, repository)
        .tasklet(
            (contribution, chunk) -> {
              work.call();
              return RepeatStatus.FINISHED;
            })
        .build();
  }

  private static Step querying(String name, JobRepository repository) {
    return step(name, repository, () -> Spans.inSpan("query", span -> ""));
  }

  private static Flow flowOf(Step step) {
    return new FlowBuilder<Flow>(step.getName()).start(step).build();
  }

  @Bean
  @JobScope
  Step charge(JobRepository repository) {
    return querying("charge", repository);
  }

  @Bean
  Job order(JobRepository repository, Step charge) {
    return new JobBuilder("process-order", repository)
        .validator(new DefaultJobParametersValidator(new String[] {"run"}, new String[0]))
        .start(querying("validate", repository))
        .next(charge)
        .build();
  }

  @Bean
  Job failing(JobRepository repository) {
    Step charge =
        step(
            "charge",
            repository,
            () -> {
              throw new IOException("declined");
            });
    return new JobBuilder("failing", repository)
        .start(charge)
        .next(querying("ship", repository))
        .listener(
            new JobExecutionListener() {
              @Override
              public void afterJob(JobExecution execution) {
                Spans.startSpan("notify").end();
                throw new IllegalStateException("no mail server");
              }
            })
        .build();
  }

  @Bean
  Job split(JobRepository repository) {
    CyclicBarrier together = new CyclicBarrier(2);
    Flow both =
        new FlowBuilder<Flow>("both")
            .split(fourThreads)
            .add(
                flowOf(step("left", repository, together::await)),
                flowOf(step("right", repository, together::await)))
            .build();
    return new JobBuilder("split", repository).start(both).end().build();
  }

  @Bean
  Job nested(JobRepository repository) {
    Step partitioned =
        new StepBuilder("manager", repository)
            .partitioner("worker", new SimplePartitioner())
            .step(querying("worker", repository))
            .gridSize(2)
            .taskExecutor(fourThreads)
            .build();
    Step flow =
        new StepBuilder("flow", repository).flow(flowOf(querying("inner", repository))).build();
    return new JobBuilder("nested", repository).start(partitioned).next(flow).build();
  }

  @Bean
  Job stuck(JobRepository repository) {
    Step waiting =
        step(
            "wait",
            repository,
            () -> {
              stuck.countDown();
              return release.await(1, TimeUnit.MINUTES);
            });
    return new JobBuilder("stuck", repository).start(waiting).build();
  }

  private static ItemReader<Integer> numbersUpTo(int count) {
    AtomicInteger next = new AtomicInteger();
    return () -> {
      int number = next.incrementAndGet();
      return number <= count ? number : null;
    };
  }

  private static void write(Chunk<?> chunk) {
    Spans.runInSpan("write", span -> log.info("Writing {} items", chunk.size()));
  }

  @Bean
  Job concurrentProcessor(JobRepository repository) {
    Step step =
        new StepBuilder("import", repository)
            .<Integer, Integer>chunk(1_000)
            .reader(numbersUpTo(100_000))
            .processor(item -> Spans.current().isRecording() ? item : null)
            .writer(Jobs::write)
            .taskExecutor(fourThreads)
            .build();
    return new JobBuilder("concurrentProcessor", repository).start(step).build();
  }

  @Bean
  Job concurrentWriter(JobRepository repository) {
    ChunkProcessor<Integer> writer =
        (chunk, contribution) -> {
          write(chunk);
          contribution.incrementWriteCount(chunk.size());
          contribution.setExitStatus(ExitStatus.COMPLETED);
        };
    Step step =
        new StepBuilder("import", repository)
            .<Integer, Integer>chunk(1_000)
            .reader(numbersUpTo(100_000))
            .writer(new ChunkTaskExecutorItemWriter<>(writer, fourThreads))
            .build();
    return new JobBuilder("concurrentWriter", repository).start(step).build();
  }

  @Bean
  @SuppressWarnings("removal") // the multi-threaded step of Batch 5, which Batch 6 still runs
  Job concurrentChunks(JobRepository repository) {
    Step step =
        new StepBuilder("import", repository)
            .<Integer, Integer>chunk(1_000, new ResourcelessTransactionManager())
            .reader(numbersUpTo(100_000))
            .writer(Jobs::write)
            .taskExecutor(fourThreads)
            .build();
    return new JobBuilder("concurrentChunks", repository).start(step).build();
  }
}
