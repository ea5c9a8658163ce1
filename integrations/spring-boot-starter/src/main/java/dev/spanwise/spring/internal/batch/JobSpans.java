package dev.spanwise.spring.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Lifecycle;
import io.opentelemetry.context.Scope;
import java.util.List;
import java.util.Map;
import org.springframework.batch.core.job.AbstractJob;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.listener.JobExecutionListener;
import org.springframework.batch.core.scope.context.JobContext;
import org.springframework.batch.core.scope.context.JobSynchronizationManager;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;

/**
 * Makes each execution of one job a workflow. It is the first listener, and the event ends when
 * Batch releases the execution, which happens even if another listener throws.
 */
final class JobSpans implements JobExecutionListener, Ordered {
  private static final String CALLBACK = JobSpans.class.getName();

  private final ObjectProvider<Lifecycle> lifecycle;
  private final Map<JobExecution, Event> running;
  private final AbstractJob job;
  private final Runnable wireSteps;

  JobSpans(
      ObjectProvider<Lifecycle> lifecycle,
      Map<JobExecution, Event> running,
      AbstractJob job,
      Runnable wireSteps) {
    this.lifecycle = lifecycle;
    this.running = running;
    this.job = job;
    this.wireSteps = wireSteps;
  }

  @Override
  public void beforeJob(JobExecution execution) {
    try {
      start(execution);
      wireSteps.run();
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Tracing a batch job", fault);
    }
  }

  /** A job whose parameters are refused gets this call alone. */
  @Override
  public void afterJob(JobExecution execution) {
    if (!running.containsKey(execution)) {
      beforeJob(execution);
    }
  }

  private void start(JobExecution execution) {
    JobContext context = requireNonNull(JobSynchronizationManager.getContext());
    Event event = lifecycle.getObject().startEvent("WF", Contexts.current());
    event.resolve(Handler.of(job.getName(), job.getClass()));
    event.span().setAttribute("spring.batch.job.execution_id", execution.getId());
    event.span().setAttribute("spring.batch.job.instance_id", execution.getJobInstance().getId());
    Scope scope = event.makeCurrent();
    running.put(execution, event);
    context.registerDestructionCallback(
        CALLBACK,
        () -> {
          running.remove(execution);
          end(event, execution);
          scope.close();
        });
  }

  private static void end(Event event, JobExecution execution) {
    event.span().setAttribute("spring.batch.status", execution.getStatus().name());
    if (execution.getStatus().isUnsuccessful()) {
      List<Throwable> failures = execution.getAllFailureExceptions();
      event.fail(StepSpans.causeOf(failures, execution.getStatus()));
    }
    event.end();
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
