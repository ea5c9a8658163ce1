package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Settings;
import java.util.List;

/** Says so when a setting is meant for tracing but would otherwise be ignored in silence. */
public final class KnownSettings {
  /** The names without {@code TRACES_} after {@code OTLP_}. A test holds them to the manual. */
  public static final List<String> NAMES =
      List.of(
          "OTEL_SDK_DISABLED",
          "OTEL_SERVICE_NAME",
          "OTEL_RESOURCE_ATTRIBUTES",
          "OTEL_RESOURCE_DISABLED_KEYS",
          "OTEL_LOG_LEVEL",
          "OTEL_PROPAGATORS",
          "OTEL_TRACES_EXPORTER",
          "OTEL_TRACES_SAMPLER",
          "OTEL_TRACES_SAMPLER_ARG",
          "OTEL_BSP_SCHEDULE_DELAY",
          "OTEL_BSP_EXPORT_TIMEOUT",
          "OTEL_BSP_MAX_QUEUE_SIZE",
          "OTEL_BSP_MAX_EXPORT_BATCH_SIZE",
          "OTEL_ATTRIBUTE_COUNT_LIMIT",
          "OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT",
          "OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT",
          "OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT",
          "OTEL_SPAN_EVENT_COUNT_LIMIT",
          "OTEL_SPAN_LINK_COUNT_LIMIT",
          "OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT",
          "OTEL_LINK_ATTRIBUTE_COUNT_LIMIT",
          "OTEL_EXPORTER_OTLP_ENDPOINT",
          "OTEL_EXPORTER_OTLP_PROTOCOL",
          "OTEL_EXPORTER_OTLP_HEADERS",
          "OTEL_EXPORTER_OTLP_COMPRESSION",
          "OTEL_EXPORTER_OTLP_TIMEOUT",
          "OTEL_EXPORTER_OTLP_INSECURE",
          "OTEL_EXPORTER_OTLP_CERTIFICATE",
          "OTEL_EXPORTER_OTLP_CLIENT_KEY",
          "OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE",
          "SPANWISE_QUEUE_SIZE",
          "SPANWISE_LIVE",
          "SPANWISE_TAIL_RATIO",
          "SPANWISE_TAIL_SLOW",
          "SPANWISE_HIDE_SPANS",
          "SPANWISE_DROP_SPANS",
          "SPANWISE_REDACT",
          "SPANWISE_REDACT_NAMES",
          "SPANWISE_REDACT_PATTERN");

  /** Other modules own the rest of {@code SPANWISE_}. */
  private static final List<String> OURS =
      List.of(
          "OTEL_",
          "SPANWISE_QUEUE",
          "SPANWISE_LIVE",
          "SPANWISE_TAIL",
          "SPANWISE_HIDE",
          "SPANWISE_DROP",
          "SPANWISE_REDACT");

  /** These belong to other signals, instrumentation libraries or the Java agent. */
  private static final List<String> OTHERS =
      List.of(
          "METRIC",
          "_LOGS_",
          "_BLRP_",
          "_LOGRECORD_",
          "PROMETHEUS",
          "INSTRUMENTATION",
          "SEMCONV",
          "JAVAAGENT");

  private KnownSettings() {}

  static void warnOfOthers(Settings settings) {
    for (String name : settings.names()) {
      if (isOurs(name) && !NAMES.contains(name.replace("_OTLP_TRACES_", "_OTLP_"))) {
        settings.warn(name, " is not supported by Spanwise, and has no effect.");
      }
    }
  }

  private static boolean isOurs(String name) {
    // Kubernetes sets dozens of these for a Service with a name like otel-collector.
    if (name.contains("_PORT") || name.endsWith("_SERVICE_HOST")) {
      return false;
    }
    for (String word : OTHERS) {
      if (name.contains(word)) {
        return false;
      }
    }
    for (String prefix : OURS) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
