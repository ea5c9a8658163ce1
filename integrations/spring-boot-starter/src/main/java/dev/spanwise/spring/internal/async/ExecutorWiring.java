package dev.spanwise.spring.internal.async;

import dev.spanwise.api.Spans;
import dev.spanwise.spring.internal.Fields;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.ReflectionUtils;

/**
 * Adds a decorator to Spring's executors, around any that the application gave them. The
 * application's own code must never get our wrapper, because it may cast or compare its tasks.
 */
final class ExecutorWiring implements BeanPostProcessor {
  private static final Set<String> SEE_TASKS =
      Set.of("createQueue", "initializeExecutor", "beforeExecute", "afterExecute", "doExecute");

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof ThreadPoolTaskExecutor pool && !seesTasks(pool)) {
      decorate(pool, ThreadPoolTaskExecutor.class, pool::setTaskDecorator);
      unwrapRejected(pool);
    } else if (bean instanceof SimpleAsyncTaskExecutor simple
        && !(bean instanceof TaskScheduler)
        && !seesTasks(simple)) {
      decorate(simple, SimpleAsyncTaskExecutor.class, simple::setTaskDecorator);
    }
    return bean;
  }

  private static boolean seesTasks(Object executor) {
    for (Method method : ReflectionUtils.getAllDeclaredMethods(executor.getClass())) {
      if (SEE_TASKS.contains(method.getName())
          && !method.getDeclaringClass().getName().startsWith("org.springframework.")) {
        return true;
      }
    }
    return false;
  }

  private static void decorate(Object executor, Class<?> type, Consumer<TaskDecorator> setter) {
    Field field = Fields.find(type, "taskDecorator");
    if (field != null) {
      setter.accept(
          ReflectionUtils.getField(field, executor) instanceof TaskDecorator own
              ? task -> new Carried(own.decorate(task))
              : Carried::new);
    }
  }

  private static void unwrapRejected(ThreadPoolTaskExecutor pool) {
    if (Fields.read(pool, "rejectedExecutionHandler") instanceof RejectedExecutionHandler own
        && own.getClass().getEnclosingClass() != ThreadPoolExecutor.class) {
      pool.setRejectedExecutionHandler(
          (task, executor) ->
              own.rejectedExecution(task instanceof Carried ours ? ours.task : task, executor));
    }
  }

  private static final class Carried implements Runnable {
    final Runnable task;
    private final Runnable inContext;

    Carried(Runnable task) {
      this.task = task;
      this.inContext = Spans.wrap(task);
    }

    @Override
    public void run() {
      inContext.run();
    }

    @Override
    public String toString() {
      return task.toString();
    }
  }
}
