package dev.spanwise.spring.internal.web;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.lifecycle.Phase;
import io.opentelemetry.context.Scope;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * A private twin of the application's adapter for annotated methods, with the same resolvers and
 * converters. Only a subclass can see where the arguments end and the call begins.
 */
final class PhasedMethodAdapter extends RequestMappingHandlerAdapter {
  private final Routes routes;
  private final List<Copied> settings = new ArrayList<>();

  private PhasedMethodAdapter(Routes routes) {
    this.routes = routes;
  }

  /** Returns null for any other adapter, and for a subclass, whose behaviour a twin would lack. */
  static @Nullable PhasedMethodAdapter copyOf(HandlerAdapter original, Routes routes) {
    if (original.getClass() != RequestMappingHandlerAdapter.class) {
      return null;
    }
    try {
      PhasedMethodAdapter twin = new PhasedMethodAdapter(routes);
      ReflectionUtils.doWithFields(
          RequestMappingHandlerAdapter.class,
          field -> twin.copy(field, original),
          field -> !Modifier.isStatic(field.getModifiers()));
      return twin;
    } catch (RuntimeException | LinkageError unreachable) {
      Log.SHARED.contained("Splitting handlers into phases", unreachable);
      return null;
    }
  }

  /** The application may set its adapter up anew at any time. */
  @SuppressWarnings("ReferenceEquality")
  boolean isStillLike(HandlerAdapter original) {
    for (Copied setting : settings) {
      Object value = ReflectionUtils.getField(setting.field(), original);
      if (value != setting.value()
          && !(setting.field().getType().isPrimitive() && Objects.equals(value, setting.value()))) {
        return false;
      }
    }
    return true;
  }

  private record Copied(Field field, @Nullable Object value) {}

  @SuppressWarnings("unchecked")
  private void copy(Field field, Object from) throws IllegalAccessException {
    field.setAccessible(true);
    Object value = field.get(from);
    if (!Modifier.isFinal(field.getModifiers())) {
      field.set(this, value);
      settings.add(new Copied(field, value));
    } else if (value instanceof Collection<?> items) {
      ((Collection<Object>) field.get(this)).addAll(items);
    } else if (value instanceof Map<?, ?> entries) {
      ((Map<Object, Object>) field.get(this)).putAll(entries);
    } else if (!field.getName().equals("logger")) {
      throw new IllegalStateException("Cannot copy " + field);
    }
  }

  @Override
  protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod method) {
    return new PhasedMethod(method);
  }

  /** Spring makes one for each call. */
  private final class PhasedMethod extends ServletInvocableHandlerMethod {
    private @Nullable HttpServletRequest request;
    private @Nullable RequestTrace trace;
    private @Nullable Phase arguments;
    private @Nullable Scope subscribing;

    PhasedMethod(HandlerMethod method) {
      super(method);
    }

    @Override
    public void invokeAndHandle(
        ServletWebRequest webRequest, ModelAndViewContainer model, @Nullable Object... provided)
        throws Exception {
      try {
        super.invokeAndHandle(webRequest, model, provided);
      } finally {
        if (subscribing != null) {
          subscribing.close();
        }
      }
    }

    /** The arguments phase lasts until the call, so that it covers their validation too. */
    @Override
    public @Nullable Object invokeForRequest(
        NativeWebRequest webRequest,
        @Nullable ModelAndViewContainer model,
        @Nullable Object... provided)
        throws Exception {
      request = webRequest.getNativeRequest(HttpServletRequest.class);
      trace = request == null ? null : RequestTrace.of(request);
      if (trace != null && getMethodParameters().length > 0) {
        arguments = trace.event.startArguments();
      }
      try {
        return super.invokeForRequest(webRequest, model, provided);
      } catch (Throwable thrown) {
        if (trace != null) {
          trace.end(arguments, thrown);
        }
        throw thrown;
      }
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // invokeAndHandle closes it
    protected @Nullable Object doInvoke(@Nullable Object... args) throws Exception {
      if (request == null || trace == null) {
        return super.doInvoke(args);
      }
      trace.end(arguments, null);
      arguments = null;
      Phase phase = trace.event.startHandler(routes.handlerOf(trace, request, this));
      Object result;
      try {
        result = super.doInvoke(args);
      } catch (Throwable thrown) {
        trace.end(phase, thrown);
        throw thrown;
      }
      Object body = result instanceof HttpEntity<?> entity ? entity.getBody() : result;
      if (body instanceof Throwable returned) {
        phase.recordException(trace.recordable(returned));
      }
      if (body != null && AsyncResults.isPending(body, getReactiveAdapterRegistry())) {
        AsyncResults.keepOpen(trace, request, phase);
        if (getReactiveAdapterRegistry().getAdapter(body.getClass()) != null) {
          // A publisher's work starts when Spring subscribes, after the handler has returned.
          subscribing = phase.makeCurrent();
        }
      } else {
        phase.end();
      }
      return result;
    }
  }
}
