package dev.spanwise.spring.internal.web;

import dev.spanwise.lifecycle.Phase;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;

/**
 * The interceptors of one dispatch. Each is wrapped on its own, so Spring still decides which hooks
 * run. A phase opens at the first hook that is the application's, and ends after the last hook.
 */
final class InterceptorChain {
  private static final HandlerInterceptor NO_HOOKS = new HandlerInterceptor() {};

  private final RequestTrace trace;
  private final List<HandlerInterceptor> wrapped;
  private @Nullable Phase group;

  InterceptorChain(RequestTrace trace, HandlerExecutionChain chain) {
    List<HandlerInterceptor> interceptors = chain.getInterceptorList();
    this.trace = trace;
    this.wrapped = new ArrayList<>(interceptors.size() + 1);
    // Its closing hooks are the last to run, and run even if the next interceptor refuses.
    wrapped.add(new Link(NO_HOOKS, InterceptorHooks.NONE, true, interceptors.isEmpty()));
    for (HandlerInterceptor interceptor : interceptors) {
      boolean innermost = wrapped.size() == interceptors.size();
      wrapped.add(new Link(interceptor, InterceptorHooks.of(interceptor), false, innermost));
    }
  }

  List<HandlerInterceptor> wrapped() {
    return wrapped;
  }

  private Phase startHook(InterceptorHooks hooks, boolean before) {
    if (group == null) {
      group = before ? trace.event.startInterceptorsBefore() : trace.event.startInterceptorsAfter();
    }
    return group.startInterceptor(hooks.spanName());
  }

  private void endGroup(@Nullable Throwable error) {
    trace.end(group, error);
    group = null;
  }

  private final class Link implements AsyncHandlerInterceptor {
    private final HandlerInterceptor delegate;
    private final InterceptorHooks hooks;
    private final boolean outermost;
    private final boolean innermost;

    Link(
        HandlerInterceptor delegate, InterceptorHooks hooks, boolean outermost, boolean innermost) {
      this.delegate = delegate;
      this.hooks = hooks;
      this.outermost = outermost;
      this.innermost = innermost;
    }

    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) throws Exception {
      try {
        boolean proceeds =
            hooks.preHandle()
                ? startHook(hooks, true)
                    .inPhase(span -> delegate.preHandle(request, response, handler))
                : delegate.preHandle(request, response, handler);
        if (innermost || !proceeds) {
          endGroup(null);
        }
        return proceeds;
      } catch (Throwable thrown) {
        endGroup(thrown);
        throw thrown;
      }
    }

    @Override
    public void postHandle(
        HttpServletRequest request,
        HttpServletResponse response,
        Object handler,
        @Nullable ModelAndView view)
        throws Exception {
      Phase hook = hooks.postHandle() ? startHook(hooks, false) : null;
      try {
        delegate.postHandle(request, response, handler, view);
        trace.end(hook, null);
      } catch (Throwable thrown) {
        trace.end(hook, thrown);
        endGroup(thrown);
        throw thrown;
      }
      // Without a view, afterCompletion follows at once and shares the phase.
      if (outermost && view != null && !view.wasCleared()) {
        endGroup(null);
        trace.startWrite();
      }
    }

    @Override
    public void afterCompletion(
        HttpServletRequest request,
        HttpServletResponse response,
        Object handler,
        @Nullable Exception error)
        throws Exception {
      trace.endWrite(error);
      Phase hook = hooks.afterCompletion() ? startHook(hooks, false) : null;
      try {
        delegate.afterCompletion(request, response, handler, error);
        trace.end(hook, null);
      } catch (Throwable thrown) {
        trace.end(hook, thrown); // Spring logs it and goes on, so it passes no further
        throw thrown;
      }
      if (outermost) {
        endGroup(null);
      }
    }

    @Override
    public void afterConcurrentHandlingStarted(
        HttpServletRequest request, HttpServletResponse response, Object handler) throws Exception {
      trace.endWrite(null);
      if (delegate instanceof AsyncHandlerInterceptor async) {
        async.afterConcurrentHandlingStarted(request, response, handler);
      }
    }

    @Override
    public String toString() {
      return delegate.toString();
    }
  }
}
