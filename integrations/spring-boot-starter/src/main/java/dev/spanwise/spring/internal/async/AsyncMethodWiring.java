package dev.spanwise.spring.internal.async;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.spring.internal.support.Contain;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;

/**
 * Puts advice on both sides of Spring's hand-off to another thread. That works on any executor,
 * also one from an {@code AsyncConfigurer} that is no bean.
 */
final class AsyncMethodWiring implements BeanPostProcessor {
  private static final String CONTEXT = AsyncMethodWiring.class.getName();

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof Advised proxy) {
      Contain.run("Carrying the trace into @Async methods", () -> advise(proxy));
    }
    return bean;
  }

  private static void advise(Advised proxy) {
    if (!proxy.isFrozen()) {
      Advisor[] advisors = proxy.getAdvisors();
      for (int i = advisors.length - 1; i >= 0; i--) {
        if (advisors[i] instanceof AsyncAnnotationAdvisor async) {
          MethodInterceptor restore = AsyncMethodWiring::restore;
          MethodInterceptor capture = AsyncMethodWiring::capture;
          proxy.addAdvisor(i + 1, new DefaultPointcutAdvisor(async.getPointcut(), restore));
          proxy.addAdvisor(i, new DefaultPointcutAdvisor(async.getPointcut(), capture));
        }
      }
    }
  }

  private static @Nullable Object capture(MethodInvocation call) throws Throwable {
    if (call instanceof ProxyMethodInvocation shared) {
      shared.setUserAttribute(CONTEXT, Contexts.asCaptured(Contexts.current()));
    }
    return call.proceed();
  }

  private static @Nullable Object restore(MethodInvocation call) throws Throwable {
    Scope scope =
        call instanceof ProxyMethodInvocation shared
                && shared.getUserAttribute(CONTEXT) instanceof Context captured
            ? Contexts.enterBoundary(captured)
            : Scope.noop();
    try {
      return call.proceed();
    } finally {
      scope.close();
    }
  }
}
