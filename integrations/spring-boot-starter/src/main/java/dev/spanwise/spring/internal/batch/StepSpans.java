package dev.spanwise.spring.internal.batch;

import dev.spanwise.api.Span;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Phase;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.listener.StepExecutionListener;
import org.springframework.batch.core.scope.context.StepContext;
import org.springframework.batch.core.scope.context.StepSynchronizationManager;
import org.springframework.batch.core.step.AbstractStep;
import org.springframework.batch.core.step.FatalStepExecutionException;
import org.springframework.batch.core.step.StepExecution;
import org.springframework.core.Ordered;

/** Makes each step a {@code Handler} phase of its job, on whichever thread it runs. */
final class StepSpans implements StepExecutionListener, Ordered {
  private static final String CALLBACK = StepSpans.class.getName();

  private final Map<JobExecution, Event> running;
  private final AbstractStep step;

  StepSpans(Map<JobExecution, Event> running, AbstractStep step) {
    this.step = step;
    this.running = running;
  }

  @Override
  public void beforeStep(StepExecution execution) {
    Event event = running.get(execution.getJobExecution());
    StepContext context = StepSynchronizationManager.getContext();
    if (event == null || context == null) {
      return;
    }
    // The execution of a partition has the key in its name, which would make span names unbounded.
    Phase phase = event.startStep(Handler.of(step.getName(), step.getClass()));
    boolean hasSpan = phase.span() != event.span();
    context.registerDestructionCallback(
        CALLBACK,
        () -> {
          if (hasSpan) {
            describe(phase.span(), execution);
          }
          if (execution.getStatus().isUnsuccessful()) {
            phase.fail(causeOf(execution.getFailureExceptions(), execution.getStatus()));
          }
          phase.end();
        });
  }

  private static void describe(Span span, StepExecution execution) {
    span.setAttribute("spring.batch.step.name", execution.getStepName());
    span.setAttribute("spring.batch.status", execution.getStatus().name());
    span.setAttribute("spring.batch.step.read_count", execution.getReadCount());
    span.setAttribute("spring.batch.step.write_count", execution.getWriteCount());
    span.setAttribute("spring.batch.step.skip_count", execution.getSkipCount());
  }

  /** Returns the application's own error, or a stand-in if only the status tells of a failure. */
  static Throwable causeOf(List<Throwable> failures, BatchStatus status) {
    if (failures.isEmpty()) {
      return new IllegalStateException("Ended with the status " + status);
    }
    Throwable first = failures.get(0);
    boolean wrapped = first instanceof FatalStepExecutionException;
    return wrapped ? Objects.requireNonNullElse(first.getCause(), first) : first;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
