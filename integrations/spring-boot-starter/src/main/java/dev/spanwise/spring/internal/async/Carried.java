package dev.spanwise.spring.internal.async;

import dev.spanwise.api.Spans;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A task that runs in the context where it was wrapped. */
public class Carried implements Runnable {
  private final Runnable task;
  private final Runnable inContext;

  private Carried(Runnable task) {
    this.task = task;
    this.inContext = Spans.wrap(task);
  }

  /** A future stays one: a pool that shuts down cancels it, and so frees whoever waits for it. */
  public static Runnable of(Runnable task) {
    return task instanceof Future<?> future ? new CarriedFuture(task, future) : new Carried(task);
  }

  @Override
  public void run() {
    inContext.run();
  }

  @Override
  public String toString() {
    return task.toString();
  }

  private static final class CarriedFuture extends Carried implements Future<@Nullable Object> {
    private final Future<?> future;

    CarriedFuture(Runnable task, Future<?> future) {
      super(task);
      this.future = future;
    }

    @Override
    public boolean cancel(boolean interrupt) {
      return future.cancel(interrupt);
    }

    @Override
    public boolean isCancelled() {
      return future.isCancelled();
    }

    @Override
    public boolean isDone() {
      return future.isDone();
    }

    @Override
    public @Nullable Object get() throws InterruptedException, ExecutionException {
      return future.get();
    }

    @Override
    public @Nullable Object get(long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
      return future.get(timeout, unit);
    }
  }
}
