package dev.spanwise.spring.internal.web;

import static java.util.Objects.requireNonNull;

import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Phase;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Runs a handler in its phases. Annotated methods get one for arguments, the call and the body; any
 * other handler, such as a function or a static resource, is one {@code Handler} phase.
 */
final class TracingAdapter implements HandlerAdapter {
  private final HandlerAdapter delegate;
  private volatile @Nullable PhasedMethodAdapter twin;
  private final Routes routes;

  TracingAdapter(HandlerAdapter delegate, Routes routes) {
    this.delegate = delegate;
    this.twin = PhasedMethodAdapter.copyOf(delegate, routes);
    this.routes = routes;
  }

  @Override
  public boolean supports(Object handler) {
    return delegate.supports(handler);
  }

  @Override
  public @Nullable ModelAndView handle(
      HttpServletRequest request, HttpServletResponse response, Object handler) throws Exception {
    RequestTrace trace = RequestTrace.forPhases(request);
    if (trace == null) {
      return delegate.handle(request, response, handler);
    }
    try {
      ModelAndView view;
      HandlerAdapter phased = currentTwin();
      if (phased != null) {
        view = phased.handle(request, response, handler);
      } else if (WebAsyncUtils.getAsyncManager(request).hasConcurrentResult()) {
        view = delegate.handle(request, response, handler);
      } else {
        view = handleWhole(trace, request, response, handler);
      }
      trace.endWrite(null);
      return view;
    } catch (Throwable thrown) {
      trace.endWrite(thrown);
      throw thrown;
    } finally {
      trace.detachAsyncHandler();
    }
  }

  private @Nullable HandlerAdapter currentTwin() {
    PhasedMethodAdapter known = twin;
    if (known != null && !known.isStillLike(delegate)) {
      known = PhasedMethodAdapter.copyOf(delegate, routes);
      twin = known;
    }
    return known;
  }

  private @Nullable ModelAndView handleWhole(
      RequestTrace trace, HttpServletRequest request, HttpServletResponse response, Object handler)
      throws Exception {
    Handler named = routes.handlerOf(trace, request, handler);
    // Boot maps every path to its static resources, so only a resource that exists is a match.
    boolean resource = handler instanceof ResourceHttpRequestHandler;
    if (!resource) {
      Routes.resolve(trace, request, named);
    }
    Phase phase = trace.event.startHandler(named);
    Throwable failure = null;
    try {
      ModelAndView view = delegate.handle(request, response, handler);
      Routes.resolve(trace, request, named);
      return view;
    } catch (NoResourceFoundException missing) {
      if (resource && phase.span() != trace.event.span()) {
        phase.span().setName("Handler:");
      }
      phase.recordException(missing);
      throw missing;
    } catch (Throwable thrown) {
      failure = thrown;
      throw thrown;
    } finally {
      trace.endWrite(failure);
      trace.end(phase, failure);
    }
  }

  // Deprecated in Spring Framework 6.2, which still calls it, and gone in 7.
  @SuppressWarnings("unused")
  public long getLastModified(HttpServletRequest request, Object handler) {
    return LAST_MODIFIED == null
        ? -1
        : (Long)
            requireNonNull(ReflectionUtils.invokeMethod(LAST_MODIFIED, delegate, request, handler));
  }

  private static final @Nullable Method LAST_MODIFIED =
      ReflectionUtils.findMethod(
          HandlerAdapter.class, "getLastModified", HttpServletRequest.class, Object.class);
}
