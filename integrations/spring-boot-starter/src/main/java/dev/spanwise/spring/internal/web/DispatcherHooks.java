package dev.spanwise.spring.internal.web;

import dev.spanwise.spring.internal.support.Fields;
import dev.spanwise.spring.internal.support.Overrides;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Puts our mapping, adapter and exception resolver around each dispatcher's own. They are not
 * beans, because Spring Security and others ask every bean of those types and would be misled, and
 * the application's own MVC set-up, whatever it is, stays as it was.
 */
final class DispatcherHooks {
  private static final @Nullable Field MAPPINGS =
      Fields.find(DispatcherServlet.class, "handlerMappings");

  final Routes routes = new Routes();
  private final ListableBeanFactory beans;
  private volatile @Nullable List<DispatcherServlet> servlets;

  DispatcherHooks(ListableBeanFactory beans) {
    this.beans = beans;
  }

  /** A dispatcher fills its lists at its first request, and again if its context is refreshed. */
  void install() {
    for (DispatcherServlet servlet : servlets()) {
      if (needsHooks(servlet)) {
        hook(servlet);
      }
    }
  }

  private List<DispatcherServlet> servlets() {
    List<DispatcherServlet> found = servlets;
    if (found == null) {
      found = List.copyOf(beans.getBeansOfType(DispatcherServlet.class).values());
      servlets = found;
    }
    return found;
  }

  private static boolean needsHooks(DispatcherServlet servlet) {
    return MAPPINGS != null
        && ReflectionUtils.getField(MAPPINGS, servlet) instanceof List<?> mappings
        && !mappings.isEmpty()
        && !(mappings instanceof HookedMappings);
  }

  private synchronized void hook(DispatcherServlet servlet) {
    if (!needsHooks(servlet) || servlet.getWebApplicationContext() == null) {
      return;
    }

    List<HandlerAdapter> adapters = listIn(servlet, "handlerAdapters");
    List<HandlerExceptionResolver> resolvers = listIn(servlet, "handlerExceptionResolvers");
    // A subclass that picks adapters or handlers itself would meet ours.
    if (!adapters.isEmpty() && !Overrides.anyOf(servlet, "getHandlerAdapter")) {
      Fields.write(
          servlet,
          "handlerAdapters",
          List.copyOf(adapters.stream().map(own -> new TracingAdapter(own, routes)).toList()));
    }
    if (!resolvers.isEmpty()) {
      Fields.write(servlet, "handlerExceptionResolvers", List.of(new TracingResolver(resolvers)));
    }
    List<HandlerMapping> mappings = listIn(servlet, "handlerMappings");
    List<HandlerMapping> searched =
        Overrides.anyOf(servlet, "getHandler")
            ? mappings
            : List.of(new TracingMapping(mappings, routes));
    Fields.write(servlet, "handlerMappings", new HookedMappings(mappings, searched));
  }

  @SuppressWarnings("unchecked")
  private static <T> List<T> listIn(DispatcherServlet servlet, String field) {
    return Fields.read(servlet, field) instanceof List<?> list ? (List<T>) list : List.of();
  }
}
