package dev.spanwise.api.internal.source;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.values.FlatAttributes;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the facade gets its spans. Spanwise's tracer implements this, which skips the builder. */
public interface SpanSource {
  String SCOPE_NAME = "dev.spanwise";

  /** Returns the source for an engine, or null for the no-op engine. */
  static @Nullable SpanSource of(OpenTelemetry openTelemetry) {
    try {
      Tracer tracer = openTelemetry.getTracer(SCOPE_NAME);
      if (tracer instanceof SpanSource source) {
        return source;
      }
      boolean off = tracer == TracerProvider.noop().get(SCOPE_NAME);
      return off || !ApiRelease.isSupported(Settings.installed())
          ? null
          : new ForeignSource(tracer);
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Getting a tracer from an engine", fault);
      return null;
    }
  }

  /**
   * Starts a span without activating it. Never throws.
   *
   * @param attributes {@link FlatAttributes} that must not be changed
   * @param startEpochNanos the start, or 0 for now
   */
  AbstractSpan start(
      String name,
      SpanKind kind,
      Context parent,
      Object[] attributes,
      List<SpanLink> links,
      long startEpochNanos);

  default AbstractSpan start(String name, Context parent) {
    return start(name, SpanKind.INTERNAL, parent, FlatAttributes.NONE, List.of(), 0);
  }

  /** An engine that knows nothing of whole traces gets the attribute on the context's span. */
  default void setTraceAttribute(Context context, String key, @Nullable Object value) {
    Contexts.spanIn(context).setAttribute(key, value);
  }

  default void keepTrace(Context context) {}
}
