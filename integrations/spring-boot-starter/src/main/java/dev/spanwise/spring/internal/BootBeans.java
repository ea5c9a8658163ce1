package dev.spanwise.spring.internal;

import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** The tracing beans that Boot defines, which have the same names in both its lines. */
final class BootBeans {
  private static final List<String> SDK =
      List.of("otelSdkTracerProvider", "spanProcessors", "otelSpanProcessor", "otelSampler");

  private BootBeans() {}

  static boolean hasBridge(ListableBeanFactory beans) {
    return beans.containsBeanDefinition("micrometerOtelTracer");
  }

  static boolean isBoots(ConfigurableListableBeanFactory beans, String name) {
    String factory =
        beans.containsBeanDefinition(name)
            ? beans.getBeanDefinition(name).getFactoryBeanName()
            : null;
    return factory != null && factory.startsWith("org.springframework.boot.");
  }

  static boolean isOfSdk(ConfigurableListableBeanFactory beans, String name) {
    return SDK.contains(name) && isBoots(beans, name);
  }

  /**
   * Once the engine is ours, Boot's SDK is made only for a bean that asks for it. It then shares
   * the application's exporters, and must not shut them down ahead of our last export.
   */
  static void leaveSdkUnmade(ConfigurableListableBeanFactory beans) {
    if (beans.containsBeanDefinition(EngineAutoConfiguration.ENGINE_BEAN)) {
      for (String name : SDK) {
        if (isBoots(beans, name)) {
          beans.getBeanDefinition(name).setLazyInit(true);
          LastToClose.outlivedBy(beans, name);
        }
      }
    }
  }
}
