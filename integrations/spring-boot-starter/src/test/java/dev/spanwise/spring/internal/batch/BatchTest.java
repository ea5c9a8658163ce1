package dev.spanwise.spring.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.spring.fixtures.App;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.job.parameters.JobParametersBuilder;
import org.springframework.batch.core.launch.JobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.infrastructure.item.ExecutionContext;

class BatchTest {
  private static App app;

  @BeforeAll
  static void start() {
    app = new App(Jobs.class, App.Beside.NOTHING, "spring.main.web-application-type=none");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @BeforeEach
  void reset() {
    app.reset();
  }

  @AfterEach
  void leavesNoSpanActive() {
    assertThat(Spans.current().getSpanContext().isValid()).isFalse();
  }

  private static BatchStatus run(String job) throws Exception {
    JobParameters parameters =
        new JobParametersBuilder().addLong("run", System.nanoTime()).toJobParameters();
    return app.bean(JobOperator.class)
        .start(app.context.getBean(job, Job.class), parameters)
        .getStatus();
  }

  @Test
  void bootsSwitchForJobsLeavesThemUntraced() throws Exception {
    String off = "management.observations.enable.spring.batch=false";
    try (App quiet = App.withoutServer(Jobs.class, App.Beside.NOTHING, off)) {
      Job order = quiet.context.getBean("order", Job.class);
      quiet
          .bean(JobOperator.class)
          .start(order, new JobParametersBuilder().addLong("run", 1L).toJobParameters());

      assertThat(quiet.tree()).isEqualTo("query\nquery\n");
    }
  }

  @Test
  void eachRunIsAWorkflowOfItsSteps() throws Exception {
    run("order");
    run("order");

    assertThat(app.tree())
        .isEqualTo(
            """
            WF process-order
              Handler:validate
                query
              Handler:charge
                query
            """
                .repeat(2));
  }

  @Test
  void failedStepFailsTheJobEvenIfAListenerThrows() throws Exception {
    assertThat(run("failing")).isEqualTo(BatchStatus.FAILED);

    assertThat(app.tree())
        .isEqualTo("WF failing ERROR\n  Handler:charge ERROR +exception\n  notify\n");
    assertThat(app.span("WF failing").getStatus().getDescription()).isEqualTo("declined");
    assertThat(app.attributes("WF failing"))
        .containsEntry("spanwise.event_type", "WF")
        .containsEntry("spring.batch.status", "FAILED");
  }

  @Test
  void refusedParametersFailTheRoot() throws Exception {
    JobRepository repository = app.bean(JobRepository.class);
    JobParameters none = new JobParameters();
    JobExecution execution =
        repository.createJobExecution(
            repository.createJobInstance("process-order", none), none, new ExecutionContext());
    app.context.getBean("order", Job.class).execute(execution);

    assertThat(app.tree()).isEqualTo("WF process-order ERROR +exception\n");
  }

  @Test
  void parallelStepsAreSiblings() throws Exception {
    run("split");

    assertThat(app.tree().lines())
        .containsExactlyInAnyOrder("WF split", "  Handler:left", "  Handler:right");
  }

  @Test
  void partitionsAndFlowsStandUnderTheirStep() throws Exception {
    run("nested");

    assertThat(app.tree())
        .isEqualTo(
            """
            WF nested
              Handler:manager
                Handler:worker
                  query
                Handler:worker
                  query
              Handler:flow
                Handler:inner
                  query
            """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"concurrentProcessor", "concurrentWriter", "concurrentChunks"})
  void workersStayInTheStepWithNoSpanForAnItem(String job) throws Exception {
    assertThat(run(job)).isEqualTo(BatchStatus.COMPLETED);

    // Threads that race for the last items each write a part of a chunk.
    int writes = app.logged("Writing").size();
    assertThat(writes).isBetween(100, job.equals("concurrentChunks") ? 103 : 100);
    assertThat(app.tree())
        .isEqualTo("WF " + job + "\n  Handler:import\n" + "    write\n".repeat(writes));
    assertThat(app.logged("Writing"))
        .extracting(mdc -> mdc.get("traceId"))
        .containsOnly(app.span("WF " + job).getTraceId());
    assertThat(app.attributes("Handler:import"))
        .containsEntry("spring.batch.step.read_count", 100_000L);
  }

  @Test
  void jobThatOutlivesItsApplicationIsExportedAsUnfinished() throws Exception {
    App closing = new App(Jobs.class, App.Beside.NOTHING, "spring.main.web-application-type=none");
    Jobs jobs = closing.bean(Jobs.class);
    JobOperator operator = closing.bean(JobOperator.class);
    Job job = closing.context.getBean("stuck", Job.class);
    Thread runner = new Thread(new FutureTask<>(() -> operator.start(job, new JobParameters())));
    runner.start();
    jobs.stuck.await();
    closing.close();
    jobs.release.countDown();
    runner.join();
    Spans.install(app.bean(Spanwise.class));

    assertThat(Trees.draw(closing.exportedSoFar()))
        .isEqualTo("WF stuck unfinished\n  Handler:wait unfinished\n");
  }
}
