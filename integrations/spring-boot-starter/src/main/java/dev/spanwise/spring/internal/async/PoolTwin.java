package dev.spanwise.spring.internal.async;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import io.opentelemetry.context.Scope;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.ReflectionUtils;

/**
 * Carries the trace through a pool without wrapping its tasks, which {@code remove}, {@code purge},
 * a priority queue or a rejection handler would notice.
 *
 * <p>Only a subclass learns which task a worker is about to run. So this one has Spring build the
 * pool's executor again, with the same queue, threads and handler, and passes each hook on to the
 * application's pool.
 */
@SuppressWarnings("serial") // Spring's pool cannot be serialized either
final class PoolTwin extends ThreadPoolTaskExecutor {
  private static final ThreadLocal<Scope> RUNNING = new ThreadLocal<>();

  private final ThreadPoolTaskExecutor pool;
  private final BlockingQueue<Runnable> queue;
  private final TaskContexts contexts;
  private final Field ownDecorator = field("taskDecorator");
  private final Map<Runnable, Object> undecorated;
  private final Method before = hook("beforeExecute", Thread.class, Runnable.class);
  private final Method after = hook("afterExecute", Runnable.class, Throwable.class);

  @SuppressWarnings("unchecked")
  private PoolTwin(ThreadPoolTaskExecutor pool, BlockingQueue<Runnable> queue) {
    this.pool = pool;
    this.queue = queue;
    this.contexts = new TaskContexts(queue);
    this.undecorated =
        (Map<Runnable, Object>)
            requireNonNull(ReflectionUtils.getField(field("decoratedTaskMap"), pool));
  }

  /** Replaces the executor of a pool that has just been initialized, unless it is in use. */
  static void putBehind(ThreadPoolTaskExecutor pool) {
    if (!(Fields.read(pool, "threadPoolExecutor") instanceof ThreadPoolExecutor unused)
        || unused.getLargestPoolSize() > 0
        || unused.isShutdown()) {
      return;
    }
    List<Field> moved =
        Stream.of("threadPoolExecutor", "executor", "lifecycleDelegate")
            .map(PoolTwin::field)
            .toList();
    PoolTwin twin = new PoolTwin(pool, unused.getQueue());
    twin.setCorePoolSize(unused.getCorePoolSize());
    twin.setMaxPoolSize(unused.getMaximumPoolSize());
    twin.setKeepAliveSeconds(pool.getKeepAliveSeconds());
    twin.setAllowCoreThreadTimeOut(unused.allowsCoreThreadTimeOut());
    twin.setThreadFactory(unused.getThreadFactory());
    twin.setRejectedExecutionHandler(unused.getRejectedExecutionHandler());
    twin.setTaskDecorator(twin::submitted);
    twin.initialize();
    for (Field field : moved) {
      ReflectionUtils.setField(field, pool, ReflectionUtils.getField(field, twin));
    }
  }

  private static Field field(String name) {
    return Fields.require(ThreadPoolTaskExecutor.class, name);
  }

  private static Method hook(String name, Class<?>... parameters) {
    Method hook =
        requireNonNull(ReflectionUtils.findMethod(ThreadPoolTaskExecutor.class, name, parameters));
    hook.setAccessible(true);
    return hook;
  }

  @Override
  protected BlockingQueue<Runnable> createQueue(int capacity) {
    return queue;
  }

  /** Reads the application's decorator each time, as Spring does, because it may be set later. */
  @SuppressWarnings("ReferenceEquality")
  private Runnable submitted(Runnable task) {
    Runnable queued =
        ReflectionUtils.getField(ownDecorator, pool) instanceof TaskDecorator own
            ? own.decorate(task)
            : task;
    if (queued != task) {
      undecorated.put(queued, task);
    }
    Contain.run(
        "Noting the trace of a task",
        () -> contexts.add(queued, Contexts.asCaptured(Contexts.current())));
    return queued;
  }

  @Override
  protected void beforeExecute(Thread thread, Runnable task) {
    ReflectionUtils.invokeMethod(before, pool, thread, task);
    Contain.run(
        "Entering the trace of a task",
        () -> RUNNING.set(Contexts.enterBoundary(contexts.take(task))));
  }

  @Override
  protected void afterExecute(Runnable task, @Nullable Throwable thrown) {
    Scope scope = RUNNING.get();
    RUNNING.remove();
    if (scope != null) {
      Contain.run("Leaving the trace of a task", scope::close);
    }
    ReflectionUtils.invokeMethod(after, pool, task, thrown);
  }
}
