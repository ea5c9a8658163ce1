package dev.spanwise.spring.internal.settings;

import dev.spanwise.api.internal.support.Log;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;

/** Turns Boot's tracing properties into the engine's settings, where those are not given. */
public final class BootDefaults {
  private static final String TRACING = "management.opentelemetry.tracing.";
  private static final String OTLP = "otel.exporter.otlp.";
  private static final String SHARED_OTLP = "management.opentelemetry.otlp.";

  private final Map<String, String> settings;
  private final BootProperties always;
  private final BootProperties boot;

  public BootDefaults(ConfigurableEnvironment environment, Map<String, String> settings) {
    this.settings = settings;
    this.always = BootProperties.of(environment);
    this.boot = BootProperties.ofTracing(environment);
  }

  public static boolean hasEndpoint(Map<String, String> settings) {
    return settings.containsKey(OTLP + "endpoint")
        || settings.containsKey(OTLP + "traces.endpoint");
  }

  public void add() {
    if (Boolean.FALSE.equals(boot.flag("management.opentelemetry.enabled"))) {
      offer("otel.sdk.disabled", true);
    }
    addResource();
    addSampler();
    addLimits();
    addBatching();
  }

  private void addResource() {
    Map<String, String> attributes =
        new LinkedHashMap<>(boot.map("management.opentelemetry.resource-attributes"));
    String group = boot.text("spring.application.group");
    if (group != null) {
      attributes.putIfAbsent("service.namespace", group);
    }
    if (!attributes.isEmpty()) {
      // Of two pairs with one key the later counts.
      settings.merge(
          "otel.resource.attributes", pairs(attributes), (own, boots) -> boots + "," + own);
    }
    String given = settings.getOrDefault("otel.resource.attributes", "");
    if (!given.matches("(?s)(.*[,\"'])?\\s*service\\.name\\s*=.*")) {
      offer("otel.service.name", always.text("spring.application.name"));
    }
  }

  private void addSampler() {
    if (settings.containsKey("otel.traces.sampler")) {
      return;
    }
    Double probability = always.ratio("management.tracing.sampling.probability");
    Sampler sampler = boot.choice(Sampler.class, TRACING + "sampler");
    if (sampler == null && probability != null) {
      sampler = Sampler.PARENT_BASED_TRACE_ID_RATIO;
    }
    if (sampler != null) {
      String name =
          sampler
              .name()
              .toLowerCase(Locale.ROOT)
              .replace("parent_based", "parentbased")
              .replace("trace_id_ratio", "traceidratio");
      offer("otel.traces.sampler", name);
      if (name.endsWith("ratio")) {
        offer("otel.traces.sampler.arg", probability == null ? 0.1 : probability);
      }
    }
  }

  private void addLimits() {
    String limits = TRACING + "limits.max-";
    if (!settings.containsKey("otel.attribute.value.length.limit")) {
      offer(
          "otel.span.attribute.value.length.limit", boot.number(limits + "attribute-value-length"));
    }
    if (!settings.containsKey("otel.attribute.count.limit")) {
      offer("otel.span.attribute.count.limit", boot.number(limits + "attributes"));
      offer("otel.event.attribute.count.limit", boot.number(limits + "attributes-per-event"));
      offer("otel.link.attribute.count.limit", boot.number(limits + "attributes-per-link"));
    }
    offer("otel.span.event.count.limit", boot.number(limits + "events"));
    offer("otel.span.link.count.limit", boot.number(limits + "links"));
  }

  private void addBatching() {
    offer("otel.bsp.schedule.delay", boot.duration(batching("schedule-delay")));
    offer("otel.bsp.export.timeout", boot.duration(batching("timeout")));
    offer("otel.bsp.max.queue.size", boot.number(batching("max-queue-size")));
    offer("otel.bsp.max.export.batch.size", boot.number(batching("max-batch-size")));
  }

  private static String[] batching(String name) {
    return new String[] {
      TRACING + "export." + name, "management.tracing.opentelemetry.export." + name
    };
  }

  /** For the engine's own OTLP client, which stands in where Boot's exporter is not used. */
  public void addOtlp() {
    Transport transport = boot.choice(Transport.class, otlp("transport"));
    String endpoint = boot.text(otlp("endpoint"));
    String base = boot.text(SHARED_OTLP + "endpoint");
    if (endpoint == null && base != null) {
      endpoint = transport == Transport.GRPC ? base : base.replaceAll("/+$", "") + "/v1/traces";
    }
    if (endpoint != null && hasEndpoint(settings)) {
      // The headers are for that other endpoint, and may be secret.
      Log.SHARED.warnOnce(
          "two-endpoints",
          "Spans go to OTEL_EXPORTER_OTLP_ENDPOINT, and not to the OTLP endpoint in Boot's"
              + " management properties.");
      return;
    }
    offer(OTLP + "traces.endpoint", endpoint);
    Map<String, String> headers = new LinkedHashMap<>(boot.map(SHARED_OTLP + "headers"));
    headers.putAll(boot.map(otlp("headers")));
    String compression = boot.text(otlp("compression"));
    offer(OTLP + "headers", headers.isEmpty() ? null : pairs(headers));
    offer(OTLP + "protocol", transport == Transport.GRPC ? "grpc" : null);
    offer(OTLP + "timeout", boot.duration(otlp("timeout")));
    offer(
        OTLP + "compression",
        compression == null ? boot.text(SHARED_OTLP + "compression") : compression);
    if (boot.text(otlp("ssl.bundle")) != null) {
      BootProperties.warn(
          otlp("ssl.bundle")[0],
          " works only with Boot's own exporter; OTEL_EXPORTER_OTLP_CERTIFICATE takes its place");
    }
  }

  private static String[] otlp(String name) {
    return new String[] {TRACING + "export.otlp." + name, "management.otlp.tracing." + name};
  }

  private void offer(String name, @Nullable Object value) {
    if (value != null) {
      settings.putIfAbsent(
          name, value instanceof Duration time ? time.toMillis() + "ms" : value.toString());
    }
  }

  private static String pairs(Map<String, String> entries) {
    return entries.entrySet().stream()
        .map(entry -> SpringSettings.pair(entry.getKey(), entry.getValue()))
        .collect(Collectors.joining(","));
  }

  enum Sampler {
    ALWAYS_ON,
    ALWAYS_OFF,
    TRACE_ID_RATIO,
    PARENT_BASED_ALWAYS_ON,
    PARENT_BASED_ALWAYS_OFF,
    PARENT_BASED_TRACE_ID_RATIO
  }

  enum Transport {
    HTTP,
    GRPC
  }
}
