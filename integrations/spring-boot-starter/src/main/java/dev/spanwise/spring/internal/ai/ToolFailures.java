package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.SpanUpdate;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.tool.execution.ToolExecutionException;
import org.springframework.ai.tool.execution.ToolExecutionExceptionProcessor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Marks a tool's span as failed. Spring AI hands the exception to a bean that turns it into a
 * message for the model, and the observation never hears of it.
 */
final class ToolFailures implements BeanPostProcessor {
  /**
   * The proxy keeps the bean's class where it can, for code that asks for the bean by that class.
   */
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof ToolExecutionExceptionProcessor)) {
      return bean;
    }
    ProxyFactory proxy = new ProxyFactory(bean);
    proxy.setProxyTargetClass(!Modifier.isFinal(bean.getClass().getModifiers()));
    proxy.addAdvice((MethodInterceptor) ToolFailures::note);
    return proxy.getProxy(bean.getClass().getClassLoader());
  }

  private static @Nullable Object note(MethodInvocation call) throws Throwable {
    TypedSpan<?> active = TypedSpans.current();
    if (active.getType() == SpanType.TOOL_CALL
        && call.getArguments().length == 1
        && call.getArguments()[0] instanceof ToolExecutionException failure) {
      active.error(Objects.requireNonNullElse(failure.getCause(), failure), SpanUpdate::keepOpen);
    }
    return call.proceed();
  }
}
