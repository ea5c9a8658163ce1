package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import dev.spanwise.internal.data.Limits;
import dev.spanwise.internal.data.Redaction;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.sampling.HeadSampler;
import dev.spanwise.internal.sampling.SpanRule;
import dev.spanwise.internal.span.EngineSettings;
import dev.spanwise.internal.span.Processors;
import dev.spanwise.internal.support.Version;
import io.opentelemetry.sdk.resources.Resource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the settings that shape spans: resource, limits, sampler, rules and redaction. */
final class SpanSettings {
  private static final int DEFAULT_LIMIT = 128;

  private SpanSettings() {}

  static EngineSettings read(Settings settings, Choices choices, Redactor redactor, Log log) {
    Rewrite redaction = new Redaction(redactor);
    EngineSettings engine =
        new EngineSettings(
            log, limits(settings, redactor), resource(settings, choices, redaction), redaction);
    engine.sampler = choices.sampler == null ? sampler(settings) : HeadSampler.of(choices.sampler);
    if (!choices.processors.isEmpty()) {
      engine.processors = new Processors(choices.processors, log);
    }
    engine.hidden.addAll(choices.hidden);
    engine.hidden.addAll(rules(settings, "SPANWISE_HIDE_SPANS"));
    engine.dropped.addAll(choices.dropped);
    engine.dropped.addAll(rules(settings, "SPANWISE_DROP_SPANS"));
    return engine;
  }

  static Redactor redactor(Settings settings, Choices choices) {
    return Redactor.of(settings, choices.secretNames, choices.secretPatterns);
  }

  private static ServiceResource resource(Settings settings, Choices choices, Rewrite redaction) {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("service.name", "unknown_service:java");
    all.put("telemetry.sdk.name", "spanwise");
    all.put("telemetry.sdk.language", "java");
    all.put("telemetry.sdk.version", Version.CURRENT);
    all.putAll(Pairs.read(settings, "OTEL_RESOURCE_ATTRIBUTES"));
    String serviceName = settings.text("OTEL_SERVICE_NAME");
    if (serviceName != null) {
      all.put("service.name", serviceName);
    }
    Resource given = choices.resource;
    Object[] flat =
        given == null ? FlatAttributes.NONE : OtelAttributes.flatten(given.getAttributes());
    for (int slot = 0; slot < flat.length; slot += 2) {
      // Resource.getDefault() brings this placeholder, which must not beat a real name.
      if (!"unknown_service:java".equals(flat[slot + 1])) {
        all.put((String) flat[slot], flat[slot + 1]);
      }
    }
    if (choices.serviceName != null) {
      all.put("service.name", choices.serviceName);
    }
    for (String key : settings.list("OTEL_RESOURCE_DISABLED_KEYS")) {
      all.remove(key);
    }
    return new ServiceResource(
        redaction.apply(FlatAttributes.of(all)), given == null ? null : given.getSchemaUrl());
  }

  private static Limits limits(Settings settings, Redactor redactor) {
    int attributes = settings.integer("OTEL_ATTRIBUTE_COUNT_LIMIT", 0, DEFAULT_LIMIT);
    int length = settings.integer("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", 0, Limits.NONE);
    return new Limits(
        settings.integer("OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT", 0, attributes),
        settings.integer("OTEL_SPAN_EVENT_COUNT_LIMIT", 0, DEFAULT_LIMIT),
        settings.integer("OTEL_SPAN_LINK_COUNT_LIMIT", 0, DEFAULT_LIMIT),
        settings.integer("OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT", 0, attributes),
        settings.integer("OTEL_LINK_ATTRIBUTE_COUNT_LIMIT", 0, attributes),
        settings.integer("OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT", 0, length),
        redactor);
  }

  private static HeadSampler sampler(Settings settings) {
    String name =
        settings.choice(
            "OTEL_TRACES_SAMPLER",
            "parentbased_always_on",
            "always_on",
            "always_off",
            "traceidratio",
            "parentbased_always_on",
            "parentbased_always_off",
            "parentbased_traceidratio");
    double ratio = name.endsWith("_off") ? 0 : 1;
    if (name.endsWith("ratio")) {
      ratio = settings.ratio("OTEL_TRACES_SAMPLER_ARG", "1.0");
    } else if (settings.text("OTEL_TRACES_SAMPLER_ARG") != null) {
      settings.warn(
          "OTEL_TRACES_SAMPLER_ARG",
          " has no effect unless OTEL_TRACES_SAMPLER is parentbased_traceidratio or traceidratio.");
    }
    return HeadSampler.ratio(name.startsWith("parentbased_"), Double.isNaN(ratio) ? 1 : ratio);
  }

  private static List<SpanRule> rules(Settings settings, String name) {
    List<SpanRule> rules = new ArrayList<>();
    for (String text : settings.list(name)) {
      SpanRule rule = SpanRule.parse(text);
      if (rule == null) {
        settings.warn(
            name,
            ": \"" + Text.cut(text, 200) + "\" is left out. Accepted: " + SpanRule.FORMS + ".");
      } else {
        rules.add(rule);
      }
    }
    return rules;
  }
}
