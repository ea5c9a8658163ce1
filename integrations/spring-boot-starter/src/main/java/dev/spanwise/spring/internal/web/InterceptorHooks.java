package dev.spanwise.spring.internal.web;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.spring.internal.support.Fields;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.WebRequestHandlerInterceptorAdapter;

/** The name of an interceptor, and which of its hooks are the application's own code. */
record InterceptorHooks(
    String spanName, boolean preHandle, boolean postHandle, boolean afterCompletion) {
  static final InterceptorHooks NONE = new InterceptorHooks("", false, false, false);

  /** Marks a class whose instances each stand for another object. */
  private static final InterceptorHooks OF_TARGET = new InterceptorHooks("", false, false, false);

  private static final @Nullable Field ADAPTED =
      Fields.find(WebRequestHandlerInterceptorAdapter.class, "requestInterceptor");

  private static final ClassValue<InterceptorHooks> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected InterceptorHooks computeValue(Class<?> type) {
          if (type == WebRequestHandlerInterceptorAdapter.class
              || SpringProxy.class.isAssignableFrom(type)) {
            return OF_TARGET;
          }
          Class<?> own = ClassUtils.getUserClass(type);
          String name = own.getSimpleName();
          return new InterceptorHooks(
              name.isEmpty() ? ClassUtils.getShortName(own) : name,
              overrides(own, "preHandle"),
              overrides(own, "postHandle"),
              overrides(own, "afterCompletion"));
        }
      };

  @SuppressWarnings("ReferenceEquality")
  static InterceptorHooks of(HandlerInterceptor interceptor) {
    InterceptorHooks hooks = BY_CLASS.get(interceptor.getClass());
    if (hooks != OF_TARGET) {
      return hooks;
    }
    Object target = interceptor;
    if (interceptor instanceof WebRequestHandlerInterceptorAdapter && ADAPTED != null) {
      target = requireNonNull(ReflectionUtils.getField(ADAPTED, interceptor));
    }
    return BY_CLASS.get(AopProxyUtils.ultimateTargetClass(target));
  }

  private static boolean overrides(Class<?> type, String hook) {
    Method[] methods;
    try {
      methods = type.getMethods();
    } catch (LinkageError missingClass) {
      Log.SHARED.contained("Reading the hooks of an interceptor", missingClass);
      return false;
    }
    for (Method method : methods) {
      if (method.getName().equals(hook)
          && !method.getDeclaringClass().getName().startsWith("org.springframework.")) {
        return true;
      }
    }
    return false;
  }
}
