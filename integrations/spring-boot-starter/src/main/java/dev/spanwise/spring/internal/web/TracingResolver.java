package dev.spanwise.spring.internal.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Notes each error that reaches the exception handlers, and times the view that they choose. */
record TracingResolver(List<HandlerExceptionResolver> resolvers)
    implements HandlerExceptionResolver {
  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception error) {
    RequestTrace trace = RequestTrace.forPhases(request);
    if (trace != null) {
      trace.event.recordException(trace.recordable(error));
    }
    ModelAndView view = null;
    for (int i = 0; view == null && i < resolvers.size(); i++) {
      view = resolvers.get(i).resolveException(request, response, handler, error);
    }
    if (trace != null) {
      trace.endWrite(null);
      if (view != null && !view.isEmpty()) {
        trace.startWrite();
      }
    }
    return view;
  }
}
