package dev.spanwise.spring.internal.async;

import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import dev.spanwise.spring.internal.support.Overrides;
import java.io.Serializable;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.util.ReflectionUtils;

/**
 * Wraps the tasks of an executor that starts a thread for each, around the application's own
 * decorator. Such an executor has no queue, so only the code that makes its threads meets a task.
 */
@SuppressWarnings("serial") // as serializable as the executor was
final class ThreadDecorator implements TaskDecorator, Serializable {
  private static final long serialVersionUID = 1L;

  private final SimpleAsyncTaskExecutor executor;
  private final @Nullable TaskDecorator own;

  private ThreadDecorator(SimpleAsyncTaskExecutor executor, @Nullable TaskDecorator own) {
    this.executor = executor;
    this.own = own;
  }

  static BeanPostProcessor wiring() {
    return new BeanPostProcessor() {
      @Override
      public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof SimpleAsyncTaskExecutor simple && !(bean instanceof TaskScheduler)) {
          Contain.run("Carrying the trace through an executor", () -> addTo(simple));
        }
        return bean;
      }
    };
  }

  private static void addTo(SimpleAsyncTaskExecutor executor) {
    Object own =
        ReflectionUtils.getField(
            Fields.require(SimpleAsyncTaskExecutor.class, "taskDecorator"), executor);
    if (!(own instanceof ThreadDecorator)
        && !Overrides.anyOf(
            executor,
            "setTaskDecorator",
            "decorateTaskIfNecessary",
            "doExecute",
            "newThread",
            "createThread")) {
      executor.setTaskDecorator(new ThreadDecorator(executor, (TaskDecorator) own));
    }
  }

  @Override
  public Runnable decorate(Runnable task) {
    Runnable decorated = own == null ? task : own.decorate(task);
    return isApplications(executor.getThreadFactory()) ? decorated : Carried.of(decorated);
  }

  private static boolean isApplications(@Nullable ThreadFactory factory) {
    String type = factory == null ? "java." : factory.getClass().getName();
    return !type.startsWith("java.") && !type.startsWith("org.springframework.");
  }
}
