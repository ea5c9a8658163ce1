package dev.spanwise.spring.internal.observation;

import dev.spanwise.api.internal.Log;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Adds our handler to every registry. It gets its engine later, so that no bean starts early. */
final class RegistryWiring
    implements BeanPostProcessor, BeanFactoryInitializer<ListableBeanFactory> {
  private final ObservationSpans handler = new ObservationSpans();

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof ObservationRegistry registry && registry != ObservationRegistry.NOOP) {
      registry.observationConfig().observationHandler(handler);
    }
    return bean;
  }

  @Override
  public void initialize(ListableBeanFactory beans) {
    if (beans.containsBean("braveTracerBridge")) {
      Log.SHARED.warn(
          "Micrometer's Brave bridge traces this application too, with ids of its own. Remove"
              + " micrometer-tracing-bridge-brave to get one trace for each request.");
    }
    // Micrometer's OpenTelemetry bridge already makes these spans, on the same engine.
    if (!beans.containsBean(ObservationAutoConfiguration.BRIDGE_BEAN)) {
      handler.use(beans.getBean(OpenTelemetry.class));
    }
  }
}
