package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.SpanUpdate;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.api.internal.support.Log;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.tool.execution.ToolExecutionException;
import org.springframework.ai.tool.execution.ToolExecutionExceptionProcessor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;

/**
 * Marks a tool's span as failed. Spring AI hands the exception to a bean that turns it into a
 * message for the model, and the observation never hears of it.
 */
final class ToolFailures implements BeanPostProcessor {
  /** Leaves a bean alone if a proxy could not do all that the bean does. */
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof ToolExecutionExceptionProcessor)) {
      return bean;
    }
    try {
      Class<?> type = bean.getClass();
      boolean nameless = ClassUtils.isLambdaClass(type) || Proxy.isProxyClass(type);
      if (!nameless && !canBeSubclassedWhole(type)) {
        return bean;
      }
      ProxyFactory proxy = new ProxyFactory(bean);
      proxy.setProxyTargetClass(!nameless);
      proxy.addAdvice((MethodInterceptor) ToolFailures::note);
      return proxy.getProxy(type.getClassLoader());
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Watching the errors of Spring AI's tools", fault);
      return bean;
    }
  }

  /** A proxy's own fields are empty, and both final methods and other classes would read those. */
  private static boolean canBeSubclassedWhole(Class<?> type) {
    return type == Object.class
        || (!Modifier.isFinal(type.getModifiers())
            && Arrays.stream(type.getDeclaredFields())
                .noneMatch(field -> isOpen(field) && !field.isSynthetic())
            && Arrays.stream(type.getDeclaredMethods())
                .noneMatch(method -> isOpen(method) && Modifier.isFinal(method.getModifiers()))
            && canBeSubclassedWhole(type.getSuperclass()));
  }

  private static boolean isOpen(Member member) {
    return (member.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0;
  }

  private static @Nullable Object note(MethodInvocation call) throws Throwable {
    TypedSpan<?> active = TypedSpans.current();
    if (active.getType() == SpanType.TOOL_CALL
        && call.getArguments().length == 1
        && call.getArguments()[0] instanceof ToolExecutionException failure) {
      SeenErrors.seenOn(active, failure);
      active.error(Objects.requireNonNullElse(failure.getCause(), failure), SpanUpdate::keepOpen);
    }
    return call.proceed();
  }
}
