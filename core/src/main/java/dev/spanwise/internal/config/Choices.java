package dev.spanwise.internal.config;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the application gave the builder. */
public final class Choices {
  public final Map<String, String> settings = new LinkedHashMap<>();
  public final List<SpanProcessor> processors = new ArrayList<>();
  public final List<SpanExporter> exporters = new ArrayList<>();
  public final List<String> secretNames = new ArrayList<>();
  public final List<Pattern> secretPatterns = new ArrayList<>();
  public final List<SpanRule> hidden = new ArrayList<>();
  public final List<SpanRule> dropped = new ArrayList<>();
  public final List<Predicate<SpanData>> tailRules = new ArrayList<>();
  public Map<String, String> environment = System.getenv();
  public @Nullable String serviceName;
  public @Nullable Resource resource;
  public @Nullable Sampler sampler;
  public @Nullable TextMapPropagator propagator;
  public @Nullable MeterProvider meterProvider;
  public @Nullable LoggerProvider loggerProvider;
  public boolean flushOnExit = true;
}
