package dev.spanwise.spring.internal.settings;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;

/** The {@code management.observations} properties, for the work that Actuator does not observe. */
public final class ObservationSwitches {
  private static final String PREFIX = "management.observations.";

  private final Map<String, Boolean> enabled = new HashMap<>();
  private final Map<String, String> keyValues;
  private final String requests;

  public ObservationSwitches(ConfigurableEnvironment environment) {
    BootProperties boot = BootProperties.ofTracing(environment);
    boot.map(PREFIX + "enable")
        .forEach(
            (name, text) -> {
              Boolean on = BootProperties.flagIn(PREFIX + "enable." + name, text);
              if (on != null) {
                enabled.put(name, on);
              }
            });
    keyValues = boot.map(PREFIX + "key-values");
    requests =
        Objects.requireNonNullElse(
            boot.text(PREFIX + "http.server.requests.name"), "http.server.requests");
  }

  /** The longest prefix that has a switch decides, and then {@code all}. */
  public boolean allow(@Nullable String observation) {
    String name = enabled.isEmpty() || observation == null ? "" : observation;
    while (!name.isEmpty() && !enabled.containsKey(name)) {
      name = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }
    return enabled.getOrDefault(name.isEmpty() ? "all" : name, true);
  }

  public boolean allowRequests() {
    return allow(requests);
  }

  /** Returns the pairs that every observation gets. */
  public Map<String, String> keyValues() {
    return keyValues;
  }
}
