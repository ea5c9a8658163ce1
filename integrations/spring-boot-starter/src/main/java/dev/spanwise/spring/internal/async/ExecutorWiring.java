package dev.spanwise.spring.internal.async;

import dev.spanwise.api.Spans;
import dev.spanwise.spring.internal.Fields;
import java.lang.reflect.Field;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.ReflectionUtils;

/** Adds a decorator to Spring's executors, around any that the application gave them. */
final class ExecutorWiring implements BeanPostProcessor {
  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof ThreadPoolTaskExecutor pool) {
      decorate(pool, ThreadPoolTaskExecutor.class, pool::setTaskDecorator);
    } else if (bean instanceof SimpleAsyncTaskExecutor simple && !(bean instanceof TaskScheduler)) {
      decorate(simple, SimpleAsyncTaskExecutor.class, simple::setTaskDecorator);
    }
    return bean;
  }

  private static void decorate(Object executor, Class<?> type, Consumer<TaskDecorator> setter) {
    Field field = Fields.find(type, "taskDecorator");
    if (field != null) {
      setter.accept(
          ReflectionUtils.getField(field, executor) instanceof TaskDecorator own
              ? task -> Spans.wrap(own.decorate(task))
              : Spans::wrap);
    }
  }
}
