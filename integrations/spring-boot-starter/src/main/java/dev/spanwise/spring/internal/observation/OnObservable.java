package dev.spanwise.spring.internal.observation;

import dev.spanwise.spring.internal.settings.Releases;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if observations can be traced without changing the application. */
final class OnObservable implements Condition {
  private static final String OFF =
      "Spanwise makes no spans of HTTP clients, scheduled tasks and other observations";

  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    if (!Releases.has("io.micrometer.observation.ObservationRegistry")) {
      Releases.stepBack(OFF, "micrometer-observation 1.10 or later");
      return false;
    }
    // Security 6.0 to 6.3 wraps its managers for any handler, and cannot be told not to.
    if (Releases.has("org.springframework.security.config.Customizer")
        && Releases.has(
            "org.springframework.security.authentication.ObservationAuthenticationManager")
        && !Releases.has(SecurityAsItWas.SETTINGS)
        && !hasBootsMeters()) {
      Releases.stepBack(OFF, "Spring Security 6.4 or later, or else Actuator");
      return false;
    }
    return true;
  }

  /** With those the registry has a handler anyway. */
  private static boolean hasBootsMeters() {
    return Releases.has("io.micrometer.core.instrument.MeterRegistry")
        && Releases.has(ObservationAutoConfiguration.BOOT_3_OBSERVATIONS);
  }
}
