package dev.spanwise.spring.internal.settings;

import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches unless {@code spanwise.enabled} is false, or a framework is too old or too new. */
@Order(Ordered.HIGHEST_PRECEDENCE) // ahead of the conditions that have warnings of their own
public final class OnEnabled implements Condition {
  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    return isOn(context.getEnvironment());
  }

  public static boolean isOn(Environment environment) {
    return SpringSettings.isEnabled(environment) && Releases.check(environment);
  }
}
