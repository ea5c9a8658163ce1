package dev.spanwise.internal.config;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.ApiRelease;
import dev.spanwise.api.internal.support.ExitTasks;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.export.Pipeline;
import dev.spanwise.internal.export.ProcessorCalls;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.span.Engine;
import dev.spanwise.internal.span.EngineSettings;
import dev.spanwise.internal.span.EngineTracerProvider;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** One engine with its pipeline, made from settings; or what stands in when there is to be none. */
public final class Assembly {
  public final Settings settings;
  public final Redactor redactor;
  public final TracerProvider tracerProvider;
  public final ContextPropagators propagators;

  /** Null if tracing is off, or left to the Java agent. */
  public final @Nullable Pipeline pipeline;

  /** The Java agent's instance, if that is running. */
  public final @Nullable OpenTelemetry agent;

  /** Null when the pipeline is. */
  public final @Nullable Engine engine;

  private final @Nullable ProcessorCalls processors;

  public Assembly(Choices choices) {
    Log log = new Log();
    settings = new Settings(choices.environment, System.getProperties(), choices.settings, log);
    String level = String.valueOf(settings.text("OTEL_LOG_LEVEL")).toLowerCase(Locale.ROOT);
    if (List.of("error", "severe", "fatal", "none", "off").contains(level)) {
      log.silence();
    }
    redactor = SpanSettings.redactor(settings, choices);
    agent = isUnderAgent() ? GlobalOpenTelemetry.get() : null;
    if (agent != null) {
      engine = null;
      processors = null;
      pipeline = null;
      tracerProvider = agent.getTracerProvider();
      propagators = agent.getPropagators();
      return;
    }
    KnownSettings.warnOfOthers(settings);
    List<TextMapPropagator> chosen =
        choices.propagator == null
            ? PropagatorSettings.read(settings)
            : new ArrayList<>(List.of(choices.propagator));
    if (settings.flag("OTEL_SDK_DISABLED", false) || !ApiRelease.isSupported(settings)) {
      engine = null;
      processors = null;
      pipeline = null;
      tracerProvider = TracerProvider.noop();
    } else {
      EngineSettings parts = SpanSettings.read(settings, choices, redactor, log);
      Wiring wiring = new Wiring(settings, parts, redactor, chosen);
      addPlugins(wiring);
      processors = parts.processors == null ? null : new ProcessorCalls(parts.processors, log);
      pipeline = PipelineSettings.read(wiring, choices);
      engine = new Engine(parts, pipeline);
      if (parts.onBuilt != null) {
        parts.onBuilt.accept(engine);
      }
      tracerProvider = new EngineTracerProvider(engine);
    }
    propagators = ContextPropagators.create(TextMapPropagator.composite(chosen));
  }

  /** Leaves {@code Context} alone where it can: its first use fixes the storage for good. */
  private static boolean isUnderAgent() {
    try {
      Class.forName("io.opentelemetry.javaagent.bootstrap.AgentInitializer", false, null);
      return Contexts.UNDER_AGENT;
    } catch (ClassNotFoundException noAgent) {
      return false;
    }
  }

  private static void addPlugins(Wiring wiring) {
    try {
      for (Plugin plugin : ServiceLoader.load(Plugin.class, Plugin.class.getClassLoader())) {
        plugin.configure(wiring);
      }
    } catch (RuntimeException | LinkageError | ServiceConfigurationError fault) {
      wiring.engine.log.contained("Setting up a Spanwise module", fault);
    }
  }

  /** Starts the threads. Until then nothing is sent. */
  public void start() {
    if (pipeline != null) {
      pipeline.start();
    }
  }

  public long flushTimeoutNanos() {
    return pipeline == null ? 0 : pipeline.flushTimeoutNanos();
  }

  public boolean flush(long nanos) {
    long deadline = System.nanoTime() + nanos;
    ProcessorCalls.Call others = processors == null ? null : processors.flush(deadline);
    boolean delivered = pipeline == null || pipeline.flush(deadline - System.nanoTime());
    return (others == null || others.await(deadline)) && delivered;
  }

  public void exit() {
    long deadline = System.nanoTime() + flushTimeoutNanos();
    if (pipeline != null) {
      ExitTasks.runAll();
      pipeline.exit();
    }
    if (processors != null) {
      processors.flush(deadline).awaitLast(deadline);
    }
  }

  public void close() {
    long deadline = System.nanoTime() + flushTimeoutNanos();
    if (engine != null && pipeline != null) {
      if (Log.isJvmExiting()) {
        ExitTasks.runAll();
      }
      engine.stop();
      pipeline.close();
    }
    if (processors != null) {
      processors.shutdown().awaitLast(deadline);
    }
  }
}
