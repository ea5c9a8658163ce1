package dev.spanwise.api.internal.executors;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A {@link TracedExecutor} that is also a service. */
class TracedExecutorService extends TracedExecutor implements ExecutorService {
  private final ExecutorService executor;

  TracedExecutorService(ExecutorService executor) {
    super(executor);
    this.executor = executor;
  }

  @Override
  public Future<?> submit(Runnable task) {
    return executor.submit(tasks.forSubmit(task));
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return executor.submit(tasks.forSubmit(task), result);
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return executor.submit(tasks.forSubmit(task));
  }

  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return executor.invokeAll(wrapAll(tasks));
  }

  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return executor.invokeAll(wrapAll(tasks), timeout, unit);
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return executor.invokeAny(wrapAll(tasks));
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return executor.invokeAny(wrapAll(tasks), timeout, unit);
  }

  @Override
  public void shutdown() {
    executor.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    List<Runnable> waiting = executor.shutdownNow();
    if (waiting == null || waiting.stream().noneMatch(CarriedRunnable.class::isInstance)) {
      return waiting;
    }
    List<Runnable> submitted = new ArrayList<>(waiting);
    submitted.replaceAll(CarriedRunnable::asSubmitted);
    return submitted;
  }

  @Override
  public boolean isShutdown() {
    return executor.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return executor.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return executor.awaitTermination(timeout, unit);
  }

  /** Overrides the default of Java 19, which would wait for ever on the common pool. */
  @SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
  public void close() throws Exception {
    if (executor instanceof AutoCloseable closeable) {
      closeable.close();
    } else {
      executor.shutdown(); // Spring calls a bean's close() in place of its shutdown()
    }
  }

  private <T> Collection<? extends Callable<T>> wrapAll(Collection<? extends Callable<T>> all) {
    if (all == null) {
      return all;
    }
    List<Callable<T>> wrapped = new ArrayList<>(all.size());
    for (Callable<T> task : all) {
      wrapped.add(tasks.forSubmit(task));
    }
    return wrapped;
  }
}
