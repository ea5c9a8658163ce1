package dev.spanwise.spring.internal.async;

import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import dev.spanwise.spring.internal.support.Overrides;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Gives each pool its {@link PoolTwin}, before another post-processor can keep its executor. */
final class PoolWiring implements BeanPostProcessor, PriorityOrdered {
  private static final String ACTION = "Carrying the trace through a pool";

  private final ConfigurableListableBeanFactory beans;

  /** The pools whose threads wait for the twin, by name. */
  private final Map<String, ThreadPoolTaskExecutor> prestarting = new ConcurrentHashMap<>();

  PoolWiring(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof ThreadPoolTaskExecutor pool
        && takesTwin(pool, name)
        && Boolean.TRUE.equals(Fields.read(pool, "prestartAllCoreThreads"))
        && prestarting.putIfAbsent(name, pool) == null) {
      pool.setPrestartAllCoreThreads(false);
    }
    return bean;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof ThreadPoolTaskExecutor pool) {
      if (takesTwin(pool, name)) {
        Contain.run(ACTION, () -> PoolTwin.putBehind(pool));
      }
      if (prestarting.remove(name, pool)) {
        pool.setPrestartAllCoreThreads(true);
        pool.getThreadPoolExecutor().prestartAllCoreThreads();
      }
    }
    return bean;
  }

  /** Code that runs as the pool is initialized may keep its executor, or make another kind. */
  private boolean takesTwin(ThreadPoolTaskExecutor pool, String name) {
    return Contain.get(
        ACTION,
        () ->
            !hasOwnInitMethod(name)
                && !Overrides.anyOf(
                    pool,
                    "afterPropertiesSet",
                    "initialize",
                    "initializeExecutor",
                    "getThreadPoolExecutor"),
        false);
  }

  private boolean hasOwnInitMethod(String name) {
    String method =
        beans.containsBeanDefinition(name)
            ? beans.getBeanDefinition(name).getInitMethodName()
            : null;
    return method != null && !method.equals("initialize");
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
