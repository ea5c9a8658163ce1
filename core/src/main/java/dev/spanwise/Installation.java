package dev.spanwise;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.Installed;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.Settings;
import dev.spanwise.api.internal.SpanSource;
import dev.spanwise.internal.config.Assembly;
import dev.spanwise.internal.redact.Redactor;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.propagation.ContextPropagators;

/**
 * Makes an engine the process's own. {@code GlobalOpenTelemetry} can be set only once, so it gets
 * this object, which forwards to whichever engine was started last.
 */
final class Installation implements OpenTelemetry {
  private static volatile OpenTelemetry current = OpenTelemetry.noop();

  private static boolean isGlobal;

  private Installation() {}

  static synchronized void install(Spanwise spanwise, Assembly assembly) {
    current = spanwise;
    Settings.install(assembly.settings);
    Redactor.install(assembly.redactor);
    Spans.install(spanwise);
    if (assembly.agent == null) {
      claimGlobal();
    }
  }

  private static void claimGlobal() {
    try {
      GlobalOpenTelemetry.set(new Installation());
      isGlobal = true;
    } catch (IllegalStateException taken) {
      if (!isGlobal) {
        Log.SHARED.warnOnce(
            "global",
            "GlobalOpenTelemetry was set or read before Spanwise started, so libraries that use it"
                + " do not reach Spanwise. Start Spanwise earlier, or hand it to them.");
      }
    }
  }

  static synchronized void uninstall(Spanwise spanwise, Assembly assembly) {
    if (current == spanwise) {
      current = OpenTelemetry.noop();
      Settings.install(null);
      Redactor.install(null);
    }
    if (assembly.agent == null) {
      Installed.remove(SpanSource.of(spanwise));
    }
  }

  @Override
  public TracerProvider getTracerProvider() {
    return current.getTracerProvider();
  }

  @Override
  public MeterProvider getMeterProvider() {
    return current.getMeterProvider();
  }

  @Override
  public LoggerProvider getLogsBridge() {
    return current.getLogsBridge();
  }

  @Override
  public ContextPropagators getPropagators() {
    return current.getPropagators();
  }
}
