package dev.spanwise.spring.internal.web;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.BootPropagation;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.WhileTracing;
import dev.spanwise.spring.internal.settings.ObservationSwitches;
import dev.spanwise.spring.internal.settings.SpringSettings;
import dev.spanwise.spring.internal.support.Contain;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import jakarta.servlet.DispatcherType;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.server.WebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.web.servlet.DispatcherServlet;

/** Traces the requests of a servlet application. */
@AutoConfiguration(after = EngineAutoConfiguration.class)
@WhileTracing
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(DispatcherServlet.class)
@Import(BodyWriteAdvice.class)
public final class WebAutoConfiguration {
  WebAutoConfiguration() {}

  @Bean
  Requests spanwiseRequests(
      Lifecycle lifecycle,
      OpenTelemetry engine,
      ConfigurableEnvironment environment,
      ListableBeanFactory beans) {
    boolean followsBoot = SpringSettings.followsBoot(environment);
    return new Requests(
        lifecycle,
        new BootPropagation(environment, beans).incoming(engine),
        filterOrder(environment, beans),
        new ObservationSwitches(environment),
        () -> followsBoot && hasLiveRegistry(beans));
  }

  private static boolean hasLiveRegistry(ListableBeanFactory beans) {
    ObservationRegistry registry = beans.getBeanProvider(ObservationRegistry.class).getIfUnique();
    return registry != null && !registry.isNoop();
  }

  @Bean
  FilterRegistrationBean<TracingFilter.Review> spanwiseReviewFilter() {
    FilterRegistrationBean<TracingFilter.Review> registration =
        new FilterRegistrationBean<>(new TracingFilter.Review());
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 100);
    return registration;
  }

  @Bean
  FilterRegistrationBean<TracingFilter> spanwiseFilter(
      Requests requests, ListableBeanFactory beans) {
    FilterRegistrationBean<TracingFilter> registration =
        new FilterRegistrationBean<>(new TracingFilter(requests, new DispatcherHooks(beans)));
    registration.setOrder(requests.filterOrder());
    registration.setDispatcherTypes(
        DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
    return registration;
  }

  private static int filterOrder(ConfigurableEnvironment environment, ListableBeanFactory beans) {
    // The filter of OpenTelemetry's own starter makes a server span, one place behind the first.
    int fallback = Ordered.HIGHEST_PRECEDENCE + (beans.containsBean("otelWebMvcFilter") ? 2 : 0);
    String given = SpringSettings.of(environment).get("spanwise.filter.order");
    try {
      return given == null ? fallback : Integer.parseInt(Settings.clean(given));
    } catch (NumberFormatException notANumber) {
      Log.SHARED.warn(
          "SPANWISE_FILTER_ORDER (spanwise.filter.order) is \"%s\", but takes a whole number. Using %d."
              .formatted(given, fallback));
      return fallback;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.apache.catalina.Valve")
  static class OnTomcat {
    @Bean
    WebServerFactoryCustomizer<WebServerFactory> spanwiseValve(ObjectProvider<Requests> requests) {
      return factory -> {
        Requests started = requests.getObject();
        Contain.run("Tracing Tomcat's error pages", () -> TracingValve.addTo(factory, started));
      };
    }
  }
}
