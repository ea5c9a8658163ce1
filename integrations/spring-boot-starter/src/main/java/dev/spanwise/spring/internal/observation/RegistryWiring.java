package dev.spanwise.spring.internal.observation;

import dev.spanwise.Spanwise;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.internal.conventions.HttpMethods;
import dev.spanwise.spring.internal.settings.SpringSettings;
import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import io.micrometer.observation.GlobalObservationConvention;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationPredicate;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Adds our handler to every registry, however early it is made. The handler gets its engine later,
 * so that no bean starts early.
 */
final class RegistryWiring
    implements BeanDefinitionRegistryPostProcessor,
        BeanPostProcessor,
        BeanFactoryInitializer<ListableBeanFactory> {
  private static final String AI_HANDLER = "spanwiseAiSpans";

  private final ConfigurableListableBeanFactory beans;
  private final ConfigurableEnvironment environment;
  private final ObservationSpans handler = new ObservationSpans();

  /** What needs other beans, and so waits until they can be made. */
  private final List<Runnable> deferred = new ArrayList<>(); // guarded by this

  private boolean initialized; // guarded by this

  RegistryWiring(ConfigurableListableBeanFactory beans, ConfigurableEnvironment environment) {
    this.beans = beans;
    this.environment = environment;
  }

  /** Spring would register this only after the other post-processors, and their beans, are made. */
  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry definitions) {
    // Not this object: added twice it counts once, and Spring then warns of every later bean.
    beans.addBeanPostProcessor(
        new BeanPostProcessor() {
          @Override
          public Object postProcessAfterInitialization(Object bean, String name) {
            return isRegistered()
                ? bean
                : RegistryWiring.this.postProcessAfterInitialization(bean, name);
          }
        });
    for (String name : beans.getSingletonNames()) {
      if (beans.getSingleton(name) instanceof ObservationRegistry made) {
        postProcessAfterInitialization(made, name);
      }
    }
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof ObservationRegistry registry && registry != ObservationRegistry.NOOP) {
      Contain.run("Tracing the observations of a registry", () -> wire(registry, name));
    } else if (bean instanceof Lifecycle && name.equals("spanwiseLifecycle")) {
      useEngine(); // the web server starts the engine, ahead of the application's filters
    }
    return bean;
  }

  private void wire(ObservationRegistry registry, String name) {
    boolean own = name.equals(ObservationAutoConfiguration.REGISTRY_BEAN);
    boolean getsHandlerBeans = own || bootSetsUpRegistries();
    // Micrometer's OpenTelemetry bridge already makes these spans, on the same engine.
    if (!getsHandlerBeans || !beans.containsBean(ObservationAutoConfiguration.BRIDGE_BEAN)) {
      addOnce(handler, registry);
    }
    if (own) {
      whenInitialized(() -> addBeansTo(registry.observationConfig()));
    } else if (!getsHandlerBeans && beans.containsBean(AI_HANDLER)) {
      whenInitialized(() -> addOnce(beans.getBean(AI_HANDLER, ObservationHandler.class), registry));
    }
  }

  private boolean isRegistered() {
    return beans instanceof AbstractBeanFactory factory
        && factory.getBeanPostProcessors().contains(this);
  }

  private boolean bootSetsUpRegistries() {
    return beans instanceof AbstractBeanFactory factory
        && factory.getBeanPostProcessors().stream()
            .anyMatch(
                other -> other.getClass().getName().endsWith(".ObservationRegistryPostProcessor"));
  }

  private static void addOnce(ObservationHandler<?> added, ObservationRegistry registry) {
    if (!handlersOf(registry).contains(added)) {
      registry.observationConfig().observationHandler(added);
    }
  }

  /** Returns whether the registry would do nothing without the starter. */
  static boolean hasOnlyOurHandlers(ObservationRegistry registry) {
    Collection<?> handlers = handlersOf(registry);
    return !handlers.isEmpty()
        && handlers.stream()
            .allMatch(one -> one.getClass().getName().startsWith("dev.spanwise.spring.internal."));
  }

  private static Collection<?> handlersOf(ObservationRegistry registry) {
    return Fields.read(registry.observationConfig(), "observationHandlers")
            instanceof Collection<?> handlers
        ? handlers
        : List.of();
  }

  /** Does what Actuator would, for an application without it. */
  private void addBeansTo(ObservationRegistry.ObservationConfig config) {
    forEach(ObservationPredicate.class, config::observationPredicate);
    forEach(GlobalObservationConvention.class, config::observationConvention);
    forEach(ObservationFilter.class, config::observationFilter);
    forEach(ObservationHandler.class, config::observationHandler);
  }

  private <T> void forEach(Class<T> type, Consumer<T> taker) {
    beans.getBeanProvider(type).orderedStream().forEach(taker);
  }

  private void whenInitialized(Runnable work) {
    synchronized (this) {
      if (!initialized) {
        deferred.add(work);
        return;
      }
    }
    work.run();
  }

  @Override
  public void initialize(ListableBeanFactory ready) {
    if (beans.containsBean("braveTracerBridge")) {
      Log.SHARED.warn(
          "Micrometer's Brave bridge traces this application too, with ids of its own. Remove"
              + " micrometer-tracing-bridge-brave to get one trace for each request.");
    }
    useEngine();
    // Made now, ours is whole by the time that its handlers are made, and they may ask for it.
    if (beans.containsBeanDefinition(ObservationAutoConfiguration.REGISTRY_BEAN)) {
      beans.getBean(ObservationAutoConfiguration.REGISTRY_BEAN);
    }
    List<Runnable> due;
    synchronized (this) {
      initialized = true;
      due = List.copyOf(deferred);
      deferred.clear();
    }
    due.forEach(Runnable::run);
  }

  private void useEngine() {
    if (!handler.hasEngine()) {
      OpenTelemetry engine = beans.getBean(OpenTelemetry.class);
      Settings settings =
          engine instanceof Spanwise ? Settings.installed() : SpringSettings.settings(environment);
      handler.use(engine, HttpMethods.of(settings));
    }
  }
}
