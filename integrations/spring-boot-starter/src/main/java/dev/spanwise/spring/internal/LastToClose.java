package dev.spanwise.spring.internal;

import static java.util.Objects.requireNonNull;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;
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
  private @Nullable ConfigurableListableBeanFactory beans;

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {
    beans = factory;
    if (factory instanceof DefaultSingletonBeanRegistry registry) {
      registry.registerDisposableBean(NAME, () -> closers.forEach(Runnable::run));
    }
  }

  /** Adds work for the end, to run before what was added earlier. */
  void close(Runnable closer) {
    closers.addFirst(closer);
  }

  /** Keeps a bean open until tracing has closed. */
  void outlivedBy(String beanName) {
    requireNonNull(beans).registerDependentBean(beanName, NAME);
  }
}
