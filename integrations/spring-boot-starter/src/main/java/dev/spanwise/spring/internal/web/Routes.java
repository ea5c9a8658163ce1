package dev.spanwise.spring.internal.web;

import dev.spanwise.lifecycle.Handler;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.MappingMatch;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;

/** Finds the route of a request, and keeps a {@link Handler} for each. */
final class Routes {
  static final Handler FALLBACK = Handler.of("");

  /** Guards against a mapping that reports raw paths as its patterns. */
  private static final int MAX_ROUTES = 10_000;

  private final Map<Key, Handler> handlers = new ConcurrentHashMap<>();
  private final Set<Object> fallbacks = ConcurrentHashMap.newKeySet();

  /** Notes a handler that takes whatever nothing else matches. */
  void addFallback(Object handler) {
    fallbacks.add(handler);
  }

  Handler handlerOf(RequestTrace trace, HttpServletRequest request, Object handler) {
    Object pattern = request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
    if (pattern == null || (!fallbacks.isEmpty() && fallbacks.contains(handler))) {
      return FALLBACK;
    }
    boolean mounted = request.getHttpServletMapping().getMappingMatch() == MappingMatch.PATH;
    String servletPath = mounted ? request.getServletPath() : "";
    Key key =
        handler instanceof HandlerMethod method
            ? new Key(servletPath, pattern.toString(), method.getBeanType(), method.getMethod())
            : new Key(servletPath, pattern.toString(), handler.getClass(), null);
    Handler known = handlers.get(key);
    if (known != null || handlers.size() >= MAX_ROUTES) {
      return known == null ? FALLBACK : known;
    }
    return handlers.computeIfAbsent(key, added -> added.handlerUnder(trace.contextPath));
  }

  /** Names the root, unless the handler is the error page or a fallback. */
  static void resolve(RequestTrace trace, HttpServletRequest request, Handler handler) {
    if (handler != FALLBACK && request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) == null) {
      trace.event.resolve(handler);
    }
  }

  /**
   * Names a request that none of our dispatchers saw: by the handler that another one chose, such
   * as MockMvc's, or else by its servlet's own mapping.
   */
  void resolveUnseen(RequestTrace trace, HttpServletRequest request) {
    HttpServletMapping mapping = request.getHttpServletMapping();
    String pattern = mapping.getPattern();
    if (request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE)
        instanceof HandlerMethod method) {
      resolve(trace, request, handlerOf(trace, request, method));
    } else if (mapping.getMappingMatch() != MappingMatch.DEFAULT && !pattern.isEmpty()) {
      trace.event.resolve(
          Handler.of(trace.contextPath + (pattern.startsWith("/") ? "" : "/") + pattern));
    }
  }

  private record Key(String servletPath, String pattern, Class<?> type, @Nullable Method method) {
    Handler handlerUnder(String contextPath) {
      String route = contextPath + servletPath + pattern;
      route = route.isEmpty() ? "/" : route;
      return method == null ? Handler.of(route, type) : Handler.of(route, type, method);
    }
  }
}
