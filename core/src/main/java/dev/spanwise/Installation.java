package dev.spanwise;

import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.config.Assembly;
import dev.spanwise.internal.config.InstalledSettings;
import dev.spanwise.internal.span.Engine;
import dev.spanwise.internal.span.EngineTracerProvider;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the newest open engine the process's own. {@code GlobalOpenTelemetry} can be set only once,
 * so it gets this object, whose tracers and propagators follow that engine.
 */
final class Installation implements OpenTelemetry, ContextPropagators, TextMapPropagator {
  /** Oldest first. */
  private static final List<Spanwise> OPEN = new ArrayList<>();

  private static volatile @Nullable Spanwise newest;
  private static boolean isGlobal;

  private final TracerProvider tracerProvider = new EngineTracerProvider(null);

  private Installation() {}

  static synchronized void install(Spanwise spanwise) {
    OPEN.add(spanwise);
    InstalledSettings.add(spanwise.assembly.settings, spanwise.assembly.redactor);
    followNewest();
    if (spanwise.assembly.agent == null) {
      Installed.add(SpanSource.of(spanwise));
      claimGlobal();
    } else {
      Installed.set(SpanSource.of(spanwise)); // the agent outlives it
    }
  }

  static synchronized void uninstall(Spanwise spanwise) {
    Assembly assembly = spanwise.assembly;
    boolean wasInstalled = OPEN.remove(spanwise);
    if (wasInstalled) {
      InstalledSettings.remove(assembly.settings);
      followNewest();
      if (assembly.engine != null) {
        assembly.engine.retire();
      }
    }
    // One that was only built may have been given to Spans.install.
    if (assembly.agent == null && (wasInstalled || assembly.engine != null)) {
      Installed.remove(SpanSource.of(spanwise));
    }
  }

  private static void followNewest() {
    Spanwise last = OPEN.isEmpty() ? null : OPEN.get(OPEN.size() - 1);
    newest = last;
    List<Engine> engines = new ArrayList<>();
    for (Spanwise open : OPEN) {
      if (open.assembly.engine != null) {
        engines.add(open.assembly.engine);
      }
    }
    Engine.setOpen(engines, last == null ? null : last.assembly.engine);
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

  private static OpenTelemetry current() {
    Spanwise last = newest;
    return last == null ? OpenTelemetry.noop() : last;
  }

  @Override
  public TracerProvider getTracerProvider() {
    return tracerProvider;
  }

  @Override
  public MeterProvider getMeterProvider() {
    return current().getMeterProvider();
  }

  @Override
  public LoggerProvider getLogsBridge() {
    return current().getLogsBridge();
  }

  @Override
  public ContextPropagators getPropagators() {
    return this;
  }

  @Override
  public TextMapPropagator getTextMapPropagator() {
    return this;
  }

  @Override
  public Collection<String> fields() {
    return propagator().fields();
  }

  @Override
  public <C> void inject(Context context, @Nullable C carrier, TextMapSetter<C> setter) {
    propagator().inject(context, carrier, setter);
  }

  @Override
  public <C> Context extract(Context context, @Nullable C carrier, TextMapGetter<C> getter) {
    return propagator().extract(context, carrier, getter);
  }

  private static TextMapPropagator propagator() {
    return current().getPropagators().getTextMapPropagator();
  }
}
