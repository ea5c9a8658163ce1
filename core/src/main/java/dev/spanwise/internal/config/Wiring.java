package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.export.QueueSettings;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.sink.SpanSink;
import dev.spanwise.internal.span.EngineSettings;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.ArrayList;
import java.util.List;

/** The parts of an engine that is being put together, which a {@link Plugin} may add to. */
public final class Wiring {
  public final Settings settings;
  public final EngineSettings engine;
  public final Redactor redactor;
  public final List<TextMapPropagator> propagators;

  /** A destination here takes the place of the default one, unless OTLP is set up too. */
  public final List<SpanSink> sinks = new ArrayList<>();

  Wiring(
      Settings settings,
      EngineSettings engine,
      Redactor redactor,
      List<TextMapPropagator> propagators) {
    this.settings = settings;
    this.engine = engine;
    this.redactor = redactor;
    this.propagators = propagators;
  }

  /** Returns what the destinations' queues may hold together. */
  public int queueBytes() {
    return settings.size(
        "SPANWISE_QUEUE_SIZE", 256 << 10, 1 << 30, QueueSettings.defaultMaxBytes());
  }
}
