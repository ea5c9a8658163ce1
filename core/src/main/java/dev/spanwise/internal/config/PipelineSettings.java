package dev.spanwise.internal.config;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.console.ConsoleSink;
import dev.spanwise.internal.export.Counters;
import dev.spanwise.internal.export.LiveSpans;
import dev.spanwise.internal.export.Pipeline;
import dev.spanwise.internal.export.QueueSettings;
import dev.spanwise.internal.export.TailSampler;
import dev.spanwise.internal.otlp.OtlpLiveSink;
import dev.spanwise.internal.otlp.OtlpSink;
import dev.spanwise.internal.otlp.OtlpTarget;
import dev.spanwise.internal.sink.ExporterSink;
import dev.spanwise.internal.sink.LiveSink;
import dev.spanwise.internal.sink.SpanSink;
import dev.spanwise.internal.span.EngineSettings;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the settings for where spans go and how they get there. */
final class PipelineSettings {
  private static final String EXPORTERS = "OTEL_TRACES_EXPORTER";

  private PipelineSettings() {}

  static Pipeline read(Wiring wiring, Choices choices) {
    Settings settings = wiring.settings;
    EngineSettings engine = wiring.engine;
    OtlpSettings otlp = new OtlpSettings(settings);
    List<SpanSink> sinks = new ArrayList<>(wiring.sinks);
    for (SpanExporter exporter : choices.exporters) {
      sinks.add(new ExporterSink(exporter, null));
    }
    Set<String> exporters = exporters(settings, sinks.isEmpty() || otlp.hasEndpoint());
    OtlpTarget http = null;
    if (exporters.contains("otlp")) {
      SpanSink sink = otlp.grpcSink();
      if (sink == null) {
        http = otlp.httpTarget();
        sink = new OtlpSink(http, engine.resource, settings, engine.log);
      }
      sinks.add(sink);
    }
    if (exporters.contains("console")) {
      sinks.add(new ConsoleSink());
    }
    boolean live = settings.flag("SPANWISE_LIVE", false);
    if (live && http == null) {
      settings.warn(
          "SPANWISE_LIVE", " needs OTLP over HTTP, so spans are sent only once they end.");
    }
    QueueSettings queue = queue(wiring, live || exporters.contains("console"), otlp);
    Counters counters = new Counters(engine.failedEnds, engine.log);
    TailSampler tail = tail(settings, choices, queue, counters, engine.log);
    LiveSpans liveSpans = null;
    if (live) {
      LiveSink sink = http == null ? null : new OtlpLiveSink(http, engine.resource, settings);
      liveSpans = new LiveSpans(sink, queue, tail, engine.redaction, engine.log);
    }
    return new Pipeline(queue, sinks, tail, liveSpans, counters, engine);
  }

  private static Set<String> exporters(Settings settings, boolean otlpByDefault) {
    Set<String> names = new HashSet<>();
    for (String item : settings.list(EXPORTERS)) {
      String name = item.toLowerCase(Locale.ROOT);
      if (List.of("otlp", "console", "logging", "none").contains(name)) {
        names.add(name.equals("logging") ? "console" : name);
      } else {
        settings.warn(
            EXPORTERS,
            ": \""
                + Text.cut(item, 200)
                + "\" is left out. Accepted: otlp, console, none. Give any other exporter to"
                + " Spanwise.builder().addSpanExporter.");
      }
    }
    return names.isEmpty() && otlpByDefault ? Set.of("otlp") : names;
  }

  private static QueueSettings queue(Wiring wiring, boolean watched, OtlpSettings otlp) {
    Settings settings = wiring.settings;
    int maxSpans = settings.integer("OTEL_BSP_MAX_QUEUE_SIZE", 1, Integer.MAX_VALUE);
    long delay =
        settings.duration("OTEL_BSP_SCHEDULE_DELAY", MILLISECONDS.toNanos(watched ? 250 : 5000));
    long batchTimeout = settings.timeout("OTEL_BSP_EXPORT_TIMEOUT", SECONDS.toNanos(30));
    return new QueueSettings(
        wiring.queueBytes(),
        maxSpans,
        Math.min(maxSpans, settings.integer("OTEL_BSP_MAX_EXPORT_BATCH_SIZE", 1, 512)),
        Math.max(delay, MILLISECONDS.toNanos(1)),
        batchTimeout,
        Math.min(batchTimeout, otlp.timeoutNanos()));
  }

  private static @Nullable TailSampler tail(
      Settings settings, Choices choices, QueueSettings queue, Counters counters, Log log) {
    double ratio = settings.ratio("SPANWISE_TAIL_RATIO", "which keeps every trace");
    if (Double.isNaN(ratio)) {
      if (settings.text("SPANWISE_TAIL_SLOW") != null) {
        settings.warn("SPANWISE_TAIL_SLOW", " has no effect without SPANWISE_TAIL_RATIO.");
      } else if (!choices.tailRules.isEmpty()) {
        settings.warn("keepTraceIf", " has no effect without SPANWISE_TAIL_RATIO.");
      }
      return null;
    }
    long slow = settings.duration("SPANWISE_TAIL_SLOW", SECONDS.toNanos(2));
    return new TailSampler(ratio, slow, choices.tailRules, queue.maxBytes() / 2, counters, log);
  }
}
