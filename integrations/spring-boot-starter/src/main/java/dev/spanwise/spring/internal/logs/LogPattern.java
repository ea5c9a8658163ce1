package dev.spanwise.spring.internal.logs;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.spring.internal.settings.ExportSwitches;
import java.util.HashMap;
import java.util.Map;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Has Boot's default log pattern print the ids. There is no logging system yet, so a bad value is
 * passed over here, and gets its one warning when it is read again.
 */
final class LogPattern {
  private final ConfigurableEnvironment environment;

  LogPattern(ConfigurableEnvironment environment) {
    this.environment = environment;
  }

  void addIds() {
    boolean followsBoot = isOn("spanwise.boot.settings");
    if (!isOn("spanwise.enabled")
        || (followsBoot && !ExportSwitches.GENERAL.stream().allMatch(this::isOn))) {
      return;
    }
    Map<String, Object> defaults = new HashMap<>();
    defaults.put(LoggingSystem.EXPECT_CORRELATION_ID_PROPERTY, true);
    String traceId = read(MdcKeys.TRACE_ID_KEY, "traceId");
    String spanId = read(MdcKeys.SPAN_ID_KEY, "spanId");
    if (followsBoot && !(traceId.equals("traceId") && spanId.equals("spanId"))) {
      defaults.put(
          "logging.pattern.correlation",
          "%%correlationId{%s(32),%s(16)}".formatted(traceId, spanId));
    }
    environment.getPropertySources().addLast(new MapPropertySource("spanwise", defaults));
  }

  private boolean isOn(String name) {
    return !read(name, "true").equalsIgnoreCase("false");
  }

  private String read(String name, String fallback) {
    try {
      String value = Settings.clean(environment.getProperty(name, ""));
      return value.isEmpty() ? fallback : value;
    } catch (RuntimeException unresolved) {
      return fallback;
    }
  }
}
