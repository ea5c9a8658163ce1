package dev.spanwise;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Times;
import dev.spanwise.internal.config.Assembly;
import dev.spanwise.internal.config.Choices;
import dev.spanwise.internal.export.Counters;
import dev.spanwise.internal.export.Pipeline;
import dev.spanwise.internal.span.FailedEnds;
import dev.spanwise.internal.support.Threads;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.propagation.ContextPropagators;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A running tracing engine, and the {@code OpenTelemetry} to hand to instrumentation libraries.
 *
 * <pre>{@code
 * try (Spanwise spanwise = Spanwise.start()) {
 *   Spans.runInSpan("import", span -> importOrders());
 * }
 * }</pre>
 *
 * <p>Under the OpenTelemetry Java agent no engine starts: spans go to the agent, and its settings
 * apply.
 */
public final class Spanwise implements OpenTelemetry, AutoCloseable {
  final Assembly assembly;
  private final @Nullable MeterProvider meterProvider;
  private final @Nullable LoggerProvider loggerProvider;
  private final @Nullable Thread exitHook;
  private boolean closed; // guarded by assembly

  Spanwise(Choices choices) {
    assembly = new Assembly(choices);
    assembly.start();
    meterProvider = choices.meterProvider;
    loggerProvider = choices.loggerProvider;
    exitHook = choices.flushOnExit && assembly.pipeline != null ? hookExit(assembly) : null;
  }

  /**
   * Starts an engine from the {@code OTEL_*} and {@code SPANWISE_*} settings, and installs it
   * behind {@code Spans} and, if that is still free, {@code GlobalOpenTelemetry}. A bad setting is
   * logged, and its default is used.
   */
  public static Spanwise start() {
    return builder().start();
  }

  /** Returns a builder, for setting an engine up from code. */
  public static SpanwiseBuilder builder() {
    return new SpanwiseBuilder();
  }

  private static @Nullable Thread hookExit(Assembly assembly) {
    Thread hook = Threads.daemon("exit", assembly::exit);
    try {
      Runtime.getRuntime().addShutdownHook(hook);
      return hook;
    } catch (IllegalStateException | SecurityException exiting) {
      return null;
    }
  }

  Spanwise install() {
    Installation.install(this);
    return this;
  }

  /**
   * Sends the spans that have ended, and waits for that no longer than the export time-out.
   *
   * @return whether all of them were delivered
   */
  public boolean flush() {
    return assembly.flush(assembly.flushTimeoutNanos());
  }

  /** As {@link #flush()}, with another time-out. Sending goes on after it. */
  public boolean flush(Duration timeout) {
    return timeout == null ? flush() : assembly.flush(Times.timeoutNanos(timeout));
  }

  /** Returns the counts of spans as they stand now. */
  public TraceStats stats() {
    Pipeline pipeline = assembly.pipeline;
    return pipeline == null
        ? new TraceStats(new Counters(new FailedEnds(), Log.SHARED), 0)
        : new TraceStats(pipeline.counters, pipeline.queued());
  }

  /**
   * Flushes, shuts down the exporters and processors, and ends the engine's threads. Later spans go
   * to the newest started engine that is still open, or are no-ops. One log line says what was not
   * delivered. Closing again does nothing.
   */
  @Override
  public void close() {
    synchronized (assembly) {
      if (!closed) {
        closed = true;
        Installation.uninstall(this);
        assembly.close();
        unhookExit();
      }
    }
  }

  @SuppressWarnings("EmptyCatch") // the hook is running, and finds nothing left to do
  private void unhookExit() {
    try {
      if (exitHook != null) {
        Runtime.getRuntime().removeShutdownHook(exitHook);
      }
    } catch (IllegalStateException exiting) {
    }
  }

  /** Returns the provider of this engine's tracers. */
  @Override
  public TracerProvider getTracerProvider() {
    return assembly.tracerProvider;
  }

  /** Returns the propagators for reading and writing trace headers. */
  @Override
  public ContextPropagators getPropagators() {
    return assembly.propagators;
  }

  /** Returns the provider given to the builder, or else the Java agent's or a no-op one. */
  @Override
  public MeterProvider getMeterProvider() {
    return meterProvider != null ? meterProvider : others().getMeterProvider();
  }

  /** Returns the provider given to the builder, or else the Java agent's or a no-op one. */
  @Override
  public LoggerProvider getLogsBridge() {
    return loggerProvider != null ? loggerProvider : others().getLogsBridge();
  }

  private OpenTelemetry others() {
    return assembly.agent == null ? OpenTelemetry.noop() : assembly.agent;
  }
}
