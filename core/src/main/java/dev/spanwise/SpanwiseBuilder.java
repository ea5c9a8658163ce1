package dev.spanwise;

import static java.util.Objects.requireNonNull;

import dev.spanwise.internal.config.Choices;
import dev.spanwise.internal.span.SpanRule;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Sets an engine up from code. What is given here beats system properties and the environment,
 * which still supply the rest. Unlike tracing itself, these methods throw for a bad argument.
 */
public final class SpanwiseBuilder {
  private final Choices choices = new Choices();

  SpanwiseBuilder() {}

  /** Sets {@code service.name}. */
  public SpanwiseBuilder serviceName(String name) {
    choices.serviceName = requireNonNull(name, "name");
    return this;
  }

  /** Adds attributes that describe this process to every span. */
  public SpanwiseBuilder resource(Resource resource) {
    requireNonNull(resource, "resource");
    choices.resource = choices.resource == null ? resource : choices.resource.merge(resource);
    return this;
  }

  /**
   * Gives a setting by either of its names, such as {@code OTEL_TRACES_EXPORTER} or {@code
   * otel.traces.exporter}.
   */
  public SpanwiseBuilder setting(String name, String value) {
    choices.settings.remove(requireNonNull(name, "name")); // the last spelling wins
    choices.settings.put(name, requireNonNull(value, "value"));
    return this;
  }

  /** Gives each entry as {@link #setting} does. */
  public SpanwiseBuilder settings(Map<String, String> settings) {
    settings.forEach(this::setting);
    return this;
  }

  /**
   * Sets the sampler. Those that {@code OTEL_TRACES_SAMPLER} names cost less than any given here.
   */
  public SpanwiseBuilder sampler(Sampler sampler) {
    choices.sampler = requireNonNull(sampler, "sampler");
    return this;
  }

  /** Sets the propagator in place of those that {@code OTEL_PROPAGATORS} names. */
  public SpanwiseBuilder propagator(TextMapPropagator propagator) {
    choices.propagator = requireNonNull(propagator, "propagator");
    return this;
  }

  /**
   * Adds a processor, which runs on the application's threads and before tail sampling. What it
   * gets from {@code toSpanData()} is redacted. It is shut down with the engine.
   */
  public SpanwiseBuilder addSpanProcessor(SpanProcessor processor) {
    choices.processors.add(requireNonNull(processor, "processor"));
    return this;
  }

  /**
   * Adds a destination with a queue and a thread of its own. OTLP is then sent only if an OTLP
   * endpoint or exporter is set. It is shut down with the engine.
   */
  public SpanwiseBuilder addSpanExporter(SpanExporter exporter) {
    choices.exporters.add(requireNonNull(exporter, "exporter"));
    return this;
  }

  /** Sets what {@link Spanwise#getMeterProvider} returns. The application closes it. */
  public SpanwiseBuilder meterProvider(MeterProvider provider) {
    choices.meterProvider = requireNonNull(provider, "provider");
    return this;
  }

  /** Sets what {@link Spanwise#getLogsBridge} returns. The application closes it. */
  public SpanwiseBuilder loggerProvider(LoggerProvider provider) {
    choices.loggerProvider = requireNonNull(provider, "provider");
    return this;
  }

  /** Makes the values under a name secret, in any spelling and at any depth. */
  public SpanwiseBuilder redactName(String name) {
    choices.secretNames.add(requireNonNull(name, "name"));
    return this;
  }

  /** Makes whatever a pattern matches secret, in values, names and exception messages. */
  public SpanwiseBuilder redactPattern(Pattern pattern) {
    choices.secretPatterns.add(requireNonNull(pattern, "pattern"));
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
    choices.hidden.add(parse(rule));
    return this;
  }

  /** As {@link #hideSpans}, but drops each span together with everything beneath it. */
  public SpanwiseBuilder dropSpans(String rule) {
    choices.dropped.add(parse(rule));
    return this;
  }

  /**
   * Has tail sampling keep each trace in which a span meets the rule. The rule runs off the
   * application's threads, sees spans before redaction, and must be quick.
   */
  public SpanwiseBuilder keepTraceIf(Predicate<SpanData> rule) {
    choices.tailRules.add(requireNonNull(rule, "rule"));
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
    return new Spanwise(choices);
  }

  /** Lets tests stand in for the process's environment. */
  SpanwiseBuilder environment(Map<String, String> environment) {
    choices.environment = environment;
    return this;
  }

  private static SpanRule parse(String text) {
    SpanRule rule = SpanRule.parse(text);
    if (rule == null) {
      throw new IllegalArgumentException("\"" + text + "\" is not a rule: " + SpanRule.FORMS);
    }
    return rule;
  }
}
