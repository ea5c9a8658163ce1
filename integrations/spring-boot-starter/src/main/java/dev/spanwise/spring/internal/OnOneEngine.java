package dev.spanwise.spring.internal;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.api.OpenTelemetry;
import org.springframework.boot.autoconfigure.condition.AnyNestedCondition;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches unless the application has several engines and none is primary. */
final class OnOneEngine extends AnyNestedCondition {
  OnOneEngine() {
    super(ConfigurationPhase.REGISTER_BEAN);
  }

  @Override
  public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata on) {
    ConditionOutcome outcome = super.getMatchOutcome(context, on);
    if (!outcome.isMatch()) {
      Log.SHARED.warn(
          "The Spanwise starter is off, because the application has several OpenTelemetry beans."
              + " Mark the one to trace with as @Primary.");
    }
    return outcome;
  }

  @ConditionalOnMissingBean(OpenTelemetry.class)
  static final class Ours {}

  @ConditionalOnSingleCandidate(OpenTelemetry.class)
  static final class Theirs {}
}
