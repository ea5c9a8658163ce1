package dev.spanwise;

import dev.spanwise.api.internal.support.BadArguments;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.config.Choices;
import dev.spanwise.internal.sampling.SpanRule;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sets an engine up from code. What is given here beats system properties and the environment,
 * which still supply the rest. A bad argument is logged and its call ignored, unless {@code
 * SPANWISE_STRICT_SETUP} is {@code true}: then it throws.
 */
public final class SpanwiseBuilder {
  private final Choices choices = new Choices();
  private final List<Resource> resources = new ArrayList<>();

  SpanwiseBuilder() {}

  /** Sets {@code service.name}. */
  public SpanwiseBuilder serviceName(String name) {
    if (isGiven(name, "serviceName", "a name")) {
      choices.serviceName = name;
    }
    return this;
  }

  /** Adds attributes that describe this process to every span. */
  public SpanwiseBuilder resource(Resource resource) {
    if (isGiven(resource, "resource", "a Resource")) {
      resources.add(resource);
    }
    return this;
  }

  /**
   * Gives a setting by either of its names, such as {@code OTEL_TRACES_EXPORTER} or {@code
   * otel.traces.exporter}.
   */
  public SpanwiseBuilder setting(String name, String value) {
    if (isGiven(name, "setting", "a name") && isGiven(value, "setting", "a value for " + name)) {
      choices.settings.remove(name); // the last spelling wins
      choices.settings.put(name, value);
    }
    return this;
  }

  /** Gives each entry as {@link #setting} does. */
  public SpanwiseBuilder settings(Map<String, String> settings) {
    Map<String, String> copy = BadArguments.copyOf(settings);
    if (copy == null) {
      reject("settings", null, "a map that can be read", BadArguments.IGNORED);
    } else {
      copy.forEach(this::setting);
    }
    return this;
  }

  /**
   * Sets the sampler. Those that {@code OTEL_TRACES_SAMPLER} names cost less than any given here.
   */
  public SpanwiseBuilder sampler(Sampler sampler) {
    if (isGiven(sampler, "sampler", "a Sampler")) {
      choices.sampler = sampler;
    }
    return this;
  }

  /** Sets the propagator in place of those that {@code OTEL_PROPAGATORS} names. */
  public SpanwiseBuilder propagator(TextMapPropagator propagator) {
    if (isGiven(propagator, "propagator", "a TextMapPropagator")) {
      choices.propagator = propagator;
    }
    return this;
  }

  /**
   * Adds a processor, which runs on the application's threads and before tail sampling. What it
   * gets from {@code toSpanData()} is redacted. It is shut down with the engine.
   */
  public SpanwiseBuilder addSpanProcessor(SpanProcessor processor) {
    if (isGiven(processor, "addSpanProcessor", "a SpanProcessor")) {
      choices.processors.add(processor);
    }
    return this;
  }

  /**
   * Adds a destination with a queue and a thread of its own. OTLP is then sent only if an OTLP
   * endpoint or exporter is set. It is shut down with the engine.
   */
  public SpanwiseBuilder addSpanExporter(SpanExporter exporter) {
    if (isGiven(exporter, "addSpanExporter", "a SpanExporter")) {
      choices.exporters.add(exporter);
    }
    return this;
  }

  /** Sets what {@link Spanwise#getMeterProvider} returns. The application closes it. */
  public SpanwiseBuilder meterProvider(MeterProvider provider) {
    if (isGiven(provider, "meterProvider", "a MeterProvider")) {
      choices.meterProvider = provider;
    }
    return this;
  }

  /** Sets what {@link Spanwise#getLogsBridge} returns. The application closes it. */
  public SpanwiseBuilder loggerProvider(LoggerProvider provider) {
    if (isGiven(provider, "loggerProvider", "a LoggerProvider")) {
      choices.loggerProvider = provider;
    }
    return this;
  }

  /** Makes the values under a name secret, in any spelling and at any depth. */
  public SpanwiseBuilder redactName(String name) {
    if (isGiven(name, "redactName", "a name")) {
      choices.secretNames.add(name);
    }
    return this;
  }

  /**
   * Makes whatever a pattern matches secret, in values, names and exception messages. Null masks
   * all of these, since nobody can tell what it was meant to hide.
   */
  public SpanwiseBuilder redactPattern(Pattern pattern) {
    if (pattern == null) {
      reject("redactPattern", null, "a Pattern", "All text is masked, to be safe.");
    }
    choices.secretPatterns.add(pattern == null ? Pattern.compile("(?s).+") : pattern);
    return this;
  }

  /**
   * Hides the spans that a rule picks as they start. Their children go to the nearest visible
   * ancestor.
   *
   * @param rule {@code name:PATTERN}, {@code scope:PATTERN} or {@code attribute:KEY=PATTERN}, where
   *     {@code *} stands for any text
   */
  public SpanwiseBuilder hideSpans(String rule) {
    return addRule(choices.hidden, rule, "hideSpans");
  }

  /** As {@link #hideSpans}, but drops each span together with everything beneath it. */
  public SpanwiseBuilder dropSpans(String rule) {
    return addRule(choices.dropped, rule, "dropSpans");
  }

  /**
   * Has tail sampling keep each trace in which a span meets the rule. The rule runs off the
   * application's threads, sees spans before redaction, and must be quick.
   */
  public SpanwiseBuilder keepTraceIf(Predicate<SpanData> rule) {
    if (isGiven(rule, "keepTraceIf", "a Predicate")) {
      choices.tailRules.add(rule);
    }
    return this;
  }

  /**
   * Sets whether a shutdown hook flushes at exit. Turn it off where a container calls {@code
   * close}.
   */
  public SpanwiseBuilder flushOnExit(boolean enabled) {
    choices.flushOnExit = enabled;
    return this;
  }

  /** Starts the engine and installs it, as {@link Spanwise#start} does. */
  public Spanwise start() {
    return build().install();
  }

  /** Starts the engine, and installs it nowhere. */
  public Spanwise build() {
    choices.resource = resources.isEmpty() ? null : merged(resources);
    return new Spanwise(choices);
  }

  /** Lets tests stand in for the process's environment. */
  SpanwiseBuilder environment(Map<String, String> environment) {
    choices.environment = environment;
    return this;
  }

  /** By halves, since each merge copies both sides. */
  private static Resource merged(List<Resource> all) {
    int half = all.size() / 2;
    return half == 0
        ? all.get(0)
        : merged(all.subList(0, half)).merge(merged(all.subList(half, all.size())));
  }

  private SpanwiseBuilder addRule(List<SpanRule> rules, @Nullable String text, String method) {
    SpanRule rule = text == null ? null : SpanRule.parse(text);
    if (rule == null) {
      reject(method, text, SpanRule.FORMS, BadArguments.IGNORED);
    } else {
      rules.add(rule);
    }
    return this;
  }

  private boolean isGiven(@Nullable Object argument, String method, String accepted) {
    if (argument == null) {
      reject(method, null, accepted, BadArguments.IGNORED);
    }
    return argument != null;
  }

  private void reject(String method, @Nullable String given, String accepted, String outcome) {
    Settings soFar =
        new Settings(choices.environment, System.getProperties(), choices.settings, new Log());
    BadArguments.reject(soFar, "SpanwiseBuilder." + method, given, accepted, outcome);
  }
}
