package dev.spanwise.spring.internal.client;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import io.micrometer.observation.ObservationRegistry;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;

/** Gives the registry to the HTTP clients and builders that are beans and have none. */
public final class HttpClientWiring implements BeanPostProcessor {
  private static final String SPRINGS_CLIENT = "org.springframework.web.client.DefaultRestClient";

  private final ObservationRegistry registry;
  private final boolean besideBridge;

  public HttpClientWiring(ObjectProvider<ObservationRegistry> registry, boolean besideBridge) {
    this.registry = new LazyRegistry(registry);
    this.besideBridge = besideBridge;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    return Contain.get("Tracing an HTTP client", () -> traced(bean), bean);
  }

  private Object traced(Object bean) {
    String type = bean.getClass().getName();
    if (type.equals(SPRINGS_CLIENT) && lacksRegistry(bean)) {
      return observed(((RestClient) bean).mutate()).build();
    } else if (type.equals(SPRINGS_CLIENT + "Builder") && lacksRegistry(bean)) {
      return observed((RestClient.Builder) bean);
    } else if (type.startsWith("org.springframework.boot.")
        && type.endsWith(".RestTemplateBuilder")) {
      return withCustomizer(bean);
    }
    observe(bean);
    return bean;
  }

  private RestClient.Builder observed(RestClient.Builder builder) {
    builder.observationRegistry(registry);
    return besideBridge ? builder.requestInitializer(OverwrittenHeaders::mark) : builder;
  }

  /** By the field, because a call would reach into a scoped proxy, or be counted by a mock. */
  private static boolean lacksRegistry(Object client) {
    return Fields.read(client, "observationRegistry") == ObservationRegistry.NOOP;
  }

  @SuppressWarnings({"deprecation", "removal"}) // applications still use RestTemplate
  private void observe(Object bean) {
    if (bean instanceof org.springframework.web.client.RestTemplate template
        && lacksRegistry(template)) {
      template.setObservationRegistry(registry);
    }
  }

  /** The builder and its customizers are in another package in each line of Boot. */
  private Object withCustomizer(Object builder) {
    Class<?> type = builder.getClass();
    try {
      Class<?> customizerType =
          ClassUtils.forName(
              type.getPackageName() + ".RestTemplateCustomizer", type.getClassLoader());
      Consumer<Object> observe = this::observe;
      Object customizer =
          Proxy.newProxyInstance(
              type.getClassLoader(),
              new Class<?>[] {customizerType},
              (proxy, method, args) -> {
                if (method.getDeclaringClass() == Object.class) {
                  return method.getName().equals("equals")
                      ? proxy == args[0]
                      : method.invoke(observe, args);
                }
                observe.accept(args[0]);
                return null;
              });
      return type.getMethod("additionalCustomizers", Collection.class)
          .invoke(builder, List.of(customizer));
    } catch (ReflectiveOperationException changed) {
      Log.SHARED.contained("Tracing the clients of RestTemplateBuilder", changed);
      return builder;
    }
  }
}
