package dev.spanwise.spring.internal.web;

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
        hooks.install();
        trace.pass(
            http,
            reply,
            () -> {
              try {
                chain.doFilter(request, response);
              } finally {
                if (!trace.reachedDispatcher
                    && http.getDispatcherType() == DispatcherType.REQUEST) {
                  hooks.routes.resolveUnseen(trace, http);
                }
              }
            });
        return;
      }
    }
    chain.doFilter(request, response);
  }
}
