package dev.spanwise.spring.internal.web;

import dev.spanwise.spring.internal.support.Contain;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Keeps each dispatch of a request within its trace, on any servlet container. */
final class TracingFilter implements Filter {
  private final Requests requests;
  private final DispatcherHooks hooks;

  TracingFilter(Requests requests, DispatcherHooks hooks) {
    this.requests = requests;
    this.hooks = hooks;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request instanceof HttpServletRequest http
        && response instanceof HttpServletResponse reply) {
      RequestTrace trace = RequestTrace.findOrStart(http, requests);
      if (trace != null) {
        Contain.run("Tracing Spring MVC", hooks::install);
        trace.pass(
            http,
            reply,
            () -> {
              try {
                chain.doFilter(request, response);
              } finally {
                if (!trace.reachedDispatcher
                    && http.getDispatcherType() == DispatcherType.REQUEST) {
                  Contain.run("Naming a request", () -> hooks.routes.resolveUnseen(trace, http));
                }
              }
            });
        return;
      }
    }
    chain.doFilter(request, response);
  }

  /** Sees a request after Boot's first filters, and before one of Security's can refuse it. */
  static final class Review implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      RequestTrace trace = RequestTrace.of(request);
      if (trace != null && request instanceof HttpServletRequest http) {
        Contain.run("Describing a request", () -> trace.review(http));
      }
      chain.doFilter(request, response);
    }
  }
}
