package dev.spanwise.picocli.internal;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What a command takes from the process around it: its parent span and its engine. */
public final class ProcessEnvironment implements TextMapGetter<Map<String, String>> {
  private static boolean engineTried; // guarded by the class

  private ProcessEnvironment() {}

  /** Returns the active span, or else the one in {@code TRACEPARENT}, with {@code BAGGAGE}. */
  public static Context parentContext() {
    Context current = Contexts.current();
    if (Contexts.spanIn(current).getSpanContext().isValid()) {
      return current;
    }
    ProcessEnvironment reader = new ProcessEnvironment();
    Context parent =
        W3CTraceContextPropagator.getInstance().extract(current, System.getenv(), reader);
    String given = reader.get(System.getenv(), "traceparent");
    if (given != null && !given.isEmpty() && !Contexts.spanIn(parent).getSpanContext().isValid()) {
      Log.SHARED.warnOnce(
          "traceparent",
          "TRACEPARENT is \"%s\", but takes 00-<32 hex digits>-<16 hex digits>-<2 hex digits>. Starting a new trace."
              .formatted(Text.cut(given, 100)));
    }
    return W3CBaggagePropagator.getInstance().extract(parent, System.getenv(), reader);
  }

  public static synchronized void startEngineIfAbsent(String toolName) {
    if (engineTried || Installed.source() != null) {
      return;
    }
    engineTried = true;
    SpanwiseBuilder builder = Spanwise.builder();
    Settings settings = Settings.installed();
    if (settings.text("otel.service.name") == null
        && settings.list("otel.resource.attributes").stream()
            .noneMatch(pair -> pair.startsWith("service.name"))
        && !toolName.equals(CommandLine.Model.CommandSpec.DEFAULT_COMMAND_NAME)) {
      builder.serviceName(toolName);
    }
    builder.start();
  }

  @Override
  @SuppressWarnings("deprecation") // abstract in OpenTelemetry 1.49
  public Iterable<String> keys(Map<String, String> variables) {
    return List.of("traceparent", "tracestate", "baggage");
  }

  @Override
  public @Nullable String get(@Nullable Map<String, String> variables, String header) {
    String value = variables == null ? null : variables.get(header.toUpperCase(Locale.ROOT));
    return value == null ? null : Settings.clean(value);
  }
}
