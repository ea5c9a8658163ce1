package dev.spanwise.spring.internal.batch;

import dev.spanwise.api.Spans;
import dev.spanwise.spring.internal.async.Carried;
import dev.spanwise.spring.internal.support.Fields;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.core.partition.PartitionStep;
import org.springframework.batch.core.partition.support.TaskExecutorPartitionHandler;
import org.springframework.batch.core.step.AbstractStep;
import org.springframework.batch.core.step.item.ChunkOrientedStep;
import org.springframework.batch.core.step.tasklet.TaskletStep;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskExecutor;

/** Carries a step's context to the executors within it, which are seldom beans. */
final class Workers {
  private Workers() {}

  static void carryContextIn(AbstractStep step) {
    if (step instanceof ChunkOrientedStep) {
      wrapExecutorOf(step);
      carryContextInWriter(Fields.read(step, "itemWriter"));
    } else if (step instanceof TaskletStep) {
      Object repeats = Fields.read(step, "stepOperations");
      if (repeats != null && isNamed(repeats, "TaskExecutorRepeatTemplate")) {
        wrapExecutorOf(repeats);
      }
    } else if (step instanceof PartitionStep
        && Fields.read(step, "partitionHandler") instanceof TaskExecutorPartitionHandler handler) {
      wrapExecutorOf(handler);
    }
  }

  static void carryContextInWriter(@Nullable Object writer) {
    if (writer != null && isNamed(writer, "ChunkTaskExecutorItemWriter")) {
      wrapExecutorOf(writer);
    }
  }

  /** By name, because one of these classes is deprecated and the other has changed its package. */
  private static boolean isNamed(Object part, String name) {
    String type = part.getClass().getName();
    return type.startsWith("org.springframework.batch.") && type.endsWith(name);
  }

  private static void wrapExecutorOf(Object owner) {
    if (Fields.read(owner, "taskExecutor") instanceof TaskExecutor own
        && !(own instanceof Carrying)) {
      Fields.write(owner, "taskExecutor", new Carrying(own));
    }
  }

  private record Carrying(TaskExecutor delegate) implements AsyncTaskExecutor {
    @Override
    public void execute(Runnable task) {
      delegate.execute(Carried.of(task));
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
      return delegate instanceof AsyncTaskExecutor async
          ? async.submit(Spans.wrap(task))
          : AsyncTaskExecutor.super.submit(task);
    }
  }
}
