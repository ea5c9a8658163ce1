package dev.spanwise.viewer.internal.model;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The lifecycle phases among which a request's time is divided, in the order in which they run. */
public enum Phase {
  BEFORE("Interceptors:before"),
  ARGUMENTS("Arguments:resolve"),
  HANDLER("Handler:"),
  RESPONSE("Response:write"),
  AFTER("Interceptors:after");

  public static final List<Phase> ALL = List.of(values());

  public final String spanNamePrefix;

  Phase(String spanNamePrefix) {
    this.spanNamePrefix = spanNamePrefix;
  }

  public static @Nullable Phase of(String spanName) {
    for (Phase phase : ALL) {
      if (spanName.startsWith(phase.spanNamePrefix)) {
        return phase;
      }
    }
    return null;
  }

  /** Its name in the API. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its column in the table of requests. */
  public String column() {
    return key() + "_ns";
  }
}
