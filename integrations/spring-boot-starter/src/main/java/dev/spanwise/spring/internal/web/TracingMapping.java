package dev.spanwise.spring.internal.web;

import dev.spanwise.spring.internal.support.Contain;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;

/** Asks the application's mappings, names the root, and wraps the interceptors that they found. */
record TracingMapping(List<HandlerMapping> mappings, Routes routes) implements HandlerMapping {
  private static final String ACTION = "Tracing the search for a handler";

  @Override
  public @Nullable HandlerExecutionChain getHandler(HttpServletRequest request) throws Exception {
    RequestTrace trace = RequestTrace.forPhases(request);
    if (trace != null) {
      Contain.run(ACTION, () -> arrive(trace, request));
    }
    for (HandlerMapping mapping : mappings) {
      HandlerExecutionChain chain = mapping.getHandler(request);
      if (chain != null) {
        return trace == null
            ? chain
            : Contain.get(ACTION, () -> traced(trace, request, mapping, chain), chain);
      }
    }
    return null;
  }

  private static void arrive(RequestTrace trace, HttpServletRequest request) {
    trace.reachedDispatcher = true;
    trace.endWrite(null); // a view has forwarded
    trace.review(request);
    if (request.getDispatcherType() == DispatcherType.ASYNC) {
      Object result = WebAsyncUtils.getAsyncManager(request).getConcurrentResult();
      trace.endAsyncHandler(result instanceof Throwable error ? error : null);
    }
  }

  private HandlerExecutionChain traced(
      RequestTrace trace,
      HttpServletRequest request,
      HandlerMapping mapping,
      HandlerExecutionChain chain) {
    Object handler = chain.getHandler();
    if (mapping instanceof AbstractHandlerMapping known && known.getDefaultHandler() == handler) {
      routes.addFallback(handler);
    } else if (request.getAttribute(BEST_MATCHING_PATTERN_ATTRIBUTE) != null
        && (handler instanceof HandlerMethod
            || request.getDispatcherType() == DispatcherType.REQUEST)) {
      Routes.resolve(trace, request, routes.handlerOf(trace, request, handler));
    }
    return new HandlerExecutionChain(handler, new InterceptorChain(trace, chain).wrapped());
  }
}
