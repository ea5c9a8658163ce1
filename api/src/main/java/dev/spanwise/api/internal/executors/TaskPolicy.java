package dev.spanwise.api.internal.executors;

import dev.spanwise.api.internal.support.JdkClasses;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import io.opentelemetry.context.Context;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture.AsynchronousCompletionTask;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Decides which tasks may be wrapped on their way to one executor. A wrapper cannot be of its
 * task's class, so a task goes as it is, without the trace, where the pool could cast it.
 */
final class TaskPolicy {
  private final Executor executor;
  private volatile @Nullable Boolean wrapsAll;
  private volatile boolean warned;

  /** Whether code that may cast is shown the tasks of {@code submit}, and of {@code execute}. */
  private final boolean showsSubmitted;

  private final boolean showsExecuted;

  /** The pool, if it queues and rejects the very objects that {@code execute} is given. */
  private final @Nullable ThreadPoolExecutor pool;

  TaskPolicy(Executor executor) {
    this.executor = executor;
    boolean scheduled = executor instanceof ScheduledThreadPoolExecutor;
    pool = executor instanceof ThreadPoolExecutor plain && !scheduled ? plain : null;
    Class<?> type = executor instanceof ThreadPoolExecutor ? executor.getClass() : Object.class;
    showsSubmitted =
        declares(
            type, "newTaskFor", "decorateTask", "submit", "schedule", "invokeAll", "invokeAny");
    showsExecuted =
        pool == null
            ? showsSubmitted || declares(type, "execute")
            : declares(type, "execute", "beforeExecute", "afterExecute") || casts(pool.getQueue());
  }

  Runnable forExecute(Runnable task) {
    try {
      boolean shown = showsToHandler() || showsExecuted;
      return mayWrap(task, shown) ? CarriedRunnable.of(task, null, true) : task;
    } catch (VirtualMachineError exhausted) {
      return task;
    }
  }

  Runnable forSubmit(Runnable task) {
    return mayWrap(task, showsSubmitted) ? CarriedRunnable.of(task, null, true) : task;
  }

  <T extends @Nullable Object> Callable<T> forSubmit(Callable<T> task) {
    return mayWrap(task, showsSubmitted) ? CarriedTask.of(task) : task;
  }

  /** As {@link #forSubmit(Runnable)}, outside any trace. */
  Runnable forRepeating(Runnable task) {
    return mayWrap(task, showsSubmitted) ? CarriedRunnable.of(task, Context.root(), true) : task;
  }

  private boolean mayWrap(@Nullable Object task, boolean shown) {
    if (task == null) {
      return false;
    }
    // Such a pool runs its own kind of task by another method than run().
    boolean forked =
        executor instanceof ForkJoinPool
            && task instanceof ForkJoinTask
            && !(task instanceof AsynchronousCompletionTask);
    if (!forked && (!shown || task instanceof CarriedTask || !canBeNamed(task.getClass()))) {
      return true;
    }
    if (wrapsAll()) {
      return true;
    }
    if (!warned) {
      warned = true;
      Log.SHARED.warnOnce(
          "unwrapped-tasks",
          "The trace does not follow tasks such as "
              + task.getClass().getName()
              + " into "
              + executor.getClass().getName()
              + ", which may need them as they are. Pass Spans.wrap(task) if it does not.");
    }
    return false;
  }

  /** Read only when it matters, since an application may wrap its pool at each use. */
  private boolean wrapsAll() {
    Boolean all = wrapsAll;
    if (all == null) {
      all = Settings.installed().flag("SPANWISE_WRAP_ALL_TASKS", false);
      wrapsAll = all;
    }
    return all;
  }

  /** A handler that nobody can cast is replaced by one that hands it the task as submitted. */
  private boolean showsToHandler() {
    RejectedExecutionHandler handler = pool == null ? null : pool.getRejectedExecutionHandler();
    if (pool == null || handler == null) {
      return false;
    } else if (handler instanceof Unwrapping || JdkClasses.include(handler.getClass())) {
      return false;
    } else if (canBeNamed(handler.getClass()) || wrapsAll()) {
      return true;
    }
    pool.setRejectedExecutionHandler(new Unwrapping(handler));
    return false;
  }

  private static boolean casts(Queue<Runnable> queue) {
    return !JdkClasses.include(queue.getClass())
        || queue instanceof DelayQueue
        || (queue instanceof PriorityBlockingQueue<?> ordered && ordered.comparator() != null);
  }

  /** Returns whether code can cast an object to a type that its wrapper lacks. */
  private static boolean canBeNamed(Class<?> type) {
    if (JdkClasses.include(type)) {
      return Modifier.isPublic(type.getModifiers());
    } else if (!(type.isHidden() || type.isAnonymousClass())) {
      return true;
    }
    for (Class<?> implemented : type.getInterfaces()) {
      if (implemented != Runnable.class
          && implemented != Callable.class
          && implemented != RejectedExecutionHandler.class) {
        return true;
      }
    }
    return type.getSuperclass() != Object.class;
  }

  private static boolean declares(Class<?> type, String... names) {
    Set<String> declared = new HashSet<>();
    try {
      for (; !JdkClasses.include(type); type = type.getSuperclass()) {
        for (Method method : type.getDeclaredMethods()) {
          declared.add(method.getName());
        }
      }
    } catch (LinkageError unreadable) {
      return true;
    }
    return declared.removeAll(Set.of(names));
  }

  private record Unwrapping(RejectedExecutionHandler handler) implements RejectedExecutionHandler {
    @Override
    public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
      handler.rejectedExecution(CarriedRunnable.asSubmitted(task), pool);
    }

    @Override
    public String toString() {
      return handler.toString();
    }
  }
}
