package dev.spanwise.api.internal.executors;

import io.opentelemetry.context.Context;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A {@link CarriedTask} that is a {@code Comparable} or a {@code Future} if its task is. */
@SuppressWarnings("ComparableType") // a wrapper compares with whatever its task does
public class CarriedRunnable extends CarriedTask<Runnable> implements Runnable {
  private CarriedRunnable(Runnable task, Context context, boolean implicit) {
    super(task, context, implicit);
  }

  /**
   * Returns the task itself if it is null, or if there is no room to wrap it.
   *
   * @param context null for the current one
   */
  public static Runnable of(Runnable task, @Nullable Context context, boolean implicit) {
    try {
      context = context == null ? capture() : context;
      if (task instanceof Future) {
        return task instanceof Comparable
            ? new OrderedFuture(task, context, implicit)
            : new OfFuture(task, context, implicit);
      } else if (task instanceof Comparable) {
        return new Ordered(task, context, implicit);
      }
      return task == null ? task : new CarriedRunnable(task, context, implicit);
    } catch (VirtualMachineError exhausted) {
      return task;
    }
  }

  /** Returns what the application submitted. */
  static Runnable asSubmitted(Runnable queued) {
    return queued instanceof CarriedRunnable ours && ours.implicit ? ours.task : queued;
  }

  @Override
  final @Nullable Object callTask() {
    task.run();
    return null;
  }

  @Override
  public final void run() {
    this.<RuntimeException>callInContext();
  }

  @SuppressWarnings("unchecked") // it fails as the tasks themselves would
  public final int compareTo(Object other) {
    return ((Comparable<@Nullable Object>) task).compareTo(bare(other));
  }

  private static final class Ordered extends CarriedRunnable implements Comparable<Object> {
    Ordered(Runnable task, Context context, boolean implicit) {
      super(task, context, implicit);
    }
  }

  private static class OfFuture extends CarriedRunnable implements RunnableFuture<Object> {
    OfFuture(Runnable task, Context context, boolean implicit) {
      super(task, context, implicit);
    }

    private Future<?> future() {
      return (Future<?>) task;
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
      return future().cancel(mayInterruptIfRunning);
    }

    @Override
    public boolean isCancelled() {
      return future().isCancelled();
    }

    @Override
    public boolean isDone() {
      return future().isDone();
    }

    @Override
    public Object get() throws InterruptedException, ExecutionException {
      return future().get();
    }

    @Override
    public Object get(long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
      return future().get(timeout, unit);
    }
  }

  private static final class OrderedFuture extends OfFuture implements Comparable<Object> {
    OrderedFuture(Runnable task, Context context, boolean implicit) {
      super(task, context, implicit);
    }
  }
}
