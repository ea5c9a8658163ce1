package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.common.InstrumentationLibraryInfo;
import io.opentelemetry.sdk.common.InstrumentationScopeInfo;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.LinkData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.data.StatusData;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record as OpenTelemetry's {@code SpanData}, converted only as far as it is read. */
public final class RecordData implements SpanData {
  private final SpanRecord record;
  private final @Nullable Rewrite redaction;
  private volatile @Nullable SpanRecord redacted;
  private volatile @Nullable Attributes attributes;
  private volatile @Nullable SpanContext ids;

  public RecordData(SpanRecord record, @Nullable Rewrite redaction) {
    this.record = record;
    this.redaction = redaction;
  }

  private SpanRecord content() {
    SpanRecord known = redacted;
    if (known == null) {
      known = redaction == null ? record : redaction.apply(record);
      redacted = known;
    }
    return known;
  }

  @Override
  public String getName() {
    return content().name;
  }

  @Override
  public SpanKind getKind() {
    return record.kind();
  }

  @Override
  public SpanContext getSpanContext() {
    SpanContext known = ids;
    if (known == null) {
      known = record.ids();
      ids = known;
    }
    return known;
  }

  @Override
  public SpanContext getParentSpanContext() {
    return record.parentIds();
  }

  @Override
  public StatusData getStatus() {
    return StatusData.create(record.status(), record.hasDetails() ? description() : "");
  }

  private String description() {
    return content().statusDescription();
  }

  @Override
  public long getStartEpochNanos() {
    return record.startEpochNanos;
  }

  @Override
  public Attributes getAttributes() {
    Attributes known = attributes;
    if (known == null) {
      known = OtelAttributes.from(content().attributes);
      attributes = known;
    }
    return known;
  }

  @Override
  public List<EventData> getEvents() {
    return content().events().stream().map(RecordData::toEventData).toList();
  }

  private static EventData toEventData(SpanEvent event) {
    Attributes converted = OtelAttributes.from(event.attributes);
    int total = converted.size() + event.droppedAttributes;
    if (event.exception == null) {
      return EventData.create(event.epochNanos, event.name, converted, total);
    }
    Throwable exception = event.exception.get();
    return ExceptionEventData.create(
        event.epochNanos,
        exception == null ? new CollectedException(event) : exception,
        converted,
        total);
  }

  @Override
  public List<LinkData> getLinks() {
    return content().links().stream().map(LinkRecord::toLinkData).toList();
  }

  @Override
  public long getEndEpochNanos() {
    return record.endEpochNanos;
  }

  @Override
  public boolean hasEnded() {
    return record.endEpochNanos != 0;
  }

  @Override
  public int getTotalRecordedEvents() {
    return record.events().size() + record.droppedEvents();
  }

  @Override
  public int getTotalRecordedLinks() {
    return record.links().size() + record.droppedLinks();
  }

  @Override
  public int getTotalAttributeCount() {
    return FlatAttributes.usedSlots(record.attributes) / 2 + record.droppedAttributes();
  }

  @Override
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public InstrumentationLibraryInfo getInstrumentationLibraryInfo() {
    return record.scope.toLibraryInfo();
  }

  @Override
  public InstrumentationScopeInfo getInstrumentationScopeInfo() {
    return record.scope.toScopeInfo();
  }

  @Override
  public Resource getResource() {
    return record.trace.owner.resource.toResource();
  }

  @Override
  public String toString() {
    return "SpanData{%s, %s-%s, parent=%s, %s, %s}"
        .formatted(
            getName(),
            getTraceId(),
            getSpanId(),
            getParentSpanId(),
            record.status(),
            getAttributes());
  }
}
