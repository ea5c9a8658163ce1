package dev.spanwise.api.internal.executors;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;

/** Hands each task to an executor together with the context of the thread that submits it. */
public class TracedExecutor implements Executor {
  final TaskPolicy tasks;
  private final Executor executor;

  TracedExecutor(Executor executor) {
    this.executor = executor;
    this.tasks = new TaskPolicy(executor);
  }

  /** Returns a wrapper of the same kind as the executor, whatever type the caller knows it by. */
  public static Executor of(Executor executor) {
    if (executor instanceof TracedExecutor) {
      return executor;
    } else if (executor instanceof ScheduledExecutorService scheduled) {
      return new TracedScheduledExecutorService(scheduled);
    }
    return executor instanceof ExecutorService service
        ? new TracedExecutorService(service)
        : new TracedExecutor(executor);
  }

  @Override
  public final void execute(Runnable task) {
    executor.execute(tasks.forExecute(task));
  }

  @Override
  public final String toString() {
    return executor.toString();
  }
}
