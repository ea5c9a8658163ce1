package dev.spanwise;

import io.opentelemetry.api.common.AttributeType;
import java.util.Arrays;

/**
 * What the OpenTelemetry API under test can do. The suite also runs on the oldest one supported.
 */
final class ApiVersion {
  static final boolean HAS_VALUE_ATTRIBUTES =
      Arrays.stream(AttributeType.values()).anyMatch(type -> type.name().equals("VALUE"));

  private ApiVersion() {}
}
