package dev.spanwise.viewer;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The lifecycle phases among which a request's time is divided, in the order in which they run. */
enum Phase {
  BEFORE("Interceptors:before"),
  ARGUMENTS("Arguments:resolve"),
  HANDLER("Handler:"),
  RESPONSE("Response:write"),
  AFTER("Interceptors:after");

  static final List<Phase> ALL = List.of(values());

  final String spanNamePrefix;

  Phase(String spanNamePrefix) {
    this.spanNamePrefix = spanNamePrefix;
  }

  static @Nullable Phase of(String spanName) {
    for (Phase phase : ALL) {
      if (spanName.startsWith(phase.spanNamePrefix)) {
        return phase;
      }
    }
    return null;
  }

  /** Its name in the API. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its column in the table of requests. */
  String column() {
    return key() + "_ns";
  }
}
