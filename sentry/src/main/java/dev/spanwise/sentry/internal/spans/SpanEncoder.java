package dev.spanwise.sentry.internal.spans;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LinkRecord;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.Trimmer;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.support.Version;
import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.json.JsonGenerator;
import dev.spanwise.sentry.internal.options.SentryOptions;
import io.opentelemetry.api.trace.StatusCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes spans in version 2 of Sentry's span protocol. Safe from any thread. */
public final class SpanEncoder {
  static final int MAX_SPAN_BYTES = 1_000_000;

  private final Redactor redactor;

  /** What every span says of its service. These replace a span's own of the same name. */
  private final Map<String, Object> service = new LinkedHashMap<>();

  private final Map<String, Object> onEverySpan = new LinkedHashMap<>();
  private final Map<String, Object> onSegments = new LinkedHashMap<>();

  public SpanEncoder(SentryOptions options, Redactor redactor) {
    this.redactor = redactor;
    service.put("sentry.sdk.name", Json.SDK_NAME);
    service.put("sentry.sdk.version", Version.CURRENT);
    service.put("sentry.trace_lifecycle", "stream");
    service.put("sentry.environment", options.environment);
    if (options.release != null) {
      service.put("sentry.release", options.release);
    }
    onEverySpan.put("os.name", System.getProperty("os.name", "unknown"));
    String serviceName = options.serviceName();
    if (serviceName != null) {
      onEverySpan.put("service.name", Text.cut(serviceName, SentryOptions.MAX_LABEL_LENGTH));
    }
    TypedAttributes.putAll(onSegments, options.resource);
    onSegments
        .keySet()
        .removeIf(key -> key.startsWith("telemetry.sdk.") || key.equals("service.name"));
  }

  /** Fills the buffer with one span, and returns whether that had to be cut to fit. */
  public boolean encode(SpanRecord span, Json buffer) {
    SpanRecord fitted = span;
    // The trimmer counts two bytes a character, where JSON takes from one to six.
    for (int budget = 2 * MAX_SPAN_BYTES; ; budget /= 2) {
      fitted = span.bytes > budget ? Trimmer.fit(span, budget) : fitted;
      buffer.reset();
      try (JsonGenerator json = buffer.generator()) {
        write(json, fitted);
      }
      if (buffer.size() <= MAX_SPAN_BYTES || budget < MAX_SPAN_BYTES / 16) {
        return fitted != span;
      }
    }
  }

  private void write(JsonGenerator json, SpanRecord span) {
    json.writeStartObject();
    writeIds(json, span);
    Json.text(json, "name", span.name);
    Json.text(json, "status", span.status() == StatusCode.ERROR ? "error" : "ok");
    json.writeBooleanProperty("is_segment", span.isLocalRoot());
    Json.time(json, "start_timestamp", span.startEpochNanos);
    // Sentry discards a span that ends before it starts, which would orphan its children.
    Json.time(json, "end_timestamp", Math.max(span.startEpochNanos, span.endEpochNanos));
    TypedAttributes.write(json, attributesOf(span));
    writeLinks(json, span.links());
    json.writeEndObject();
  }

  public static void writeIds(JsonGenerator json, SpanRecord span) {
    Json.text(json, "trace_id", span.trace.traceId());
    Json.text(json, "span_id", Ids.hex(span.spanId));
    Json.text(json, "parent_span_id", span.parentSpanId == 0 ? null : Ids.hex(span.parentSpanId));
  }

  private Map<String, Object> attributesOf(SpanRecord span) {
    Map<String, Object> attributes = new LinkedHashMap<>(48);
    attributes.putAll(onEverySpan);
    String op = Operations.inferred(span);
    attributes.put("sentry.origin", op == null ? "manual" : Operations.origin(op));
    if (op != null) {
      attributes.put("sentry.op", op);
      // Sentry shows a span by its name only if the origin is manual.
      if (!Operations.isDescribedBySentry(op)) {
        attributes.put("sentry.description", span.name);
      }
    }
    if (span.isLocalRoot()) {
      attributes.putAll(onSegments);
      attributes.put(Operations.NAME_SOURCE, Operations.nameSource(span));
    }
    TypedAttributes.putAll(attributes, span.attributes);
    if (Operations.wouldPassForAModelCall(span)) {
      attributes.put(
          "spanwise.operation.name", requireNonNull(attributes.remove(Operations.AI_OPERATION)));
    }
    SpanRecord segment = requireNonNull(span.trace.root);
    attributes.put("sentry.segment.id", Ids.hex(segment.spanId));
    attributes.put("sentry.segment.name", Operations.segmentName(segment, redactor));
    attributes.put("sentry.kind", span.kind().name().toLowerCase(Locale.ROOT));
    if (!span.statusDescription().isEmpty()) {
      attributes.put("sentry.status.message", span.statusDescription());
    }
    attributes.putAll(service);
    return attributes;
  }

  private static void writeLinks(JsonGenerator json, List<LinkRecord> links) {
    if (links.isEmpty()) {
      return;
    }
    json.writeArrayPropertyStart("links");
    for (LinkRecord link : links) {
      if (link.target.isValid()) {
        json.writeStartObject();
        Json.text(json, "trace_id", link.target.getTraceId());
        Json.text(json, "span_id", link.target.getSpanId());
        json.writeBooleanProperty("sampled", link.target.isSampled());
        Map<String, Object> attributes = new LinkedHashMap<>();
        TypedAttributes.putAll(attributes, link.attributes);
        if (!attributes.isEmpty()) {
          TypedAttributes.write(json, attributes);
        }
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }
}
