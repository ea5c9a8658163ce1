package dev.spanwise.spring.internal;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;

/**
 * Closes tracing after the application's own beans, whose last work is then still exported. Spring
 * destroys in reverse order of registration, and this registers before any of them exists.
 */
final class LastToClose implements BeanFactoryPostProcessor {
  private static final String NAME = "spanwise.close";

  private final Deque<Runnable> closers = new ConcurrentLinkedDeque<>();

  /** Registers at once, because another post-processor may ask for the engine before this runs. */
  LastToClose(ConfigurableListableBeanFactory beans) {
    if (beans instanceof DefaultSingletonBeanRegistry registry) {
      registry.registerDisposableBean(NAME, () -> closers.forEach(Runnable::run));
    }
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    BootBeans.leaveSdkUnmade(beans);
  }

  /** Adds work for the end, to run before what was added earlier. */
  void close(Runnable closer) {
    closers.addFirst(closer);
  }

  /** Keeps a bean open until tracing has closed. */
  static void outlivedBy(ConfigurableListableBeanFactory beans, String beanName) {
    beans.registerDependentBean(beanName, NAME);
  }
}
