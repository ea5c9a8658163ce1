package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.Arrays;

/**
 * What a span recorded. Its {@code EngineSpan} guards it until the span ends; from then on it does
 * not change, and every destination reads the same object.
 */
@SuppressWarnings("EnumOrdinal") // a byte where a reference would take four
public final class SpanRecord extends SpanContent {
  private static final SpanKind[] KINDS = SpanKind.values();
  private static final StatusCode[] STATUSES = StatusCode.values();

  public final LocalTrace trace;
  public final TracerScope scope;
  public final long spanId;

  /** Zero on the root of a trace. */
  public final long parentSpanId;

  public String name;
  public long startEpochNanos;

  /** Zero while the span is open. */
  public long endEpochNanos;

  /** The W3C trace flags. */
  public byte flags;

  public byte parentFlags;
  private final byte kind;
  private byte status;

  /** The estimated size, once the span has ended. */
  public int bytes;

  public SpanRecord(
      LocalTrace trace, TracerScope scope, long spanId, long parentId, String name, SpanKind kind) {
    this.trace = trace;
    this.scope = scope;
    this.spanId = spanId;
    this.parentSpanId = parentId;
    this.name = name;
    this.kind = (byte) kind.ordinal();
  }

  public SpanKind kind() {
    return KINDS[kind];
  }

  public StatusCode status() {
    return STATUSES[status];
  }

  public String statusDescription() {
    return details == null ? "" : details.statusDescription;
  }

  public TraceState traceState() {
    return details == null || details.traceState == null ? trace.traceState : details.traceState;
  }

  /** Returns whether this is the topmost span of its part of the trace. */
  public boolean isLocalRoot() {
    SpanRecord root = trace.root;
    return root != null && root.spanId == spanId;
  }

  public boolean hasRemoteParent() {
    return isLocalRoot() && trace.parent.isRemote();
  }

  /** Returns a view for OpenTelemetry's interfaces. This record must not change any more. */
  public SpanData asSpanData() {
    return new RecordData(this, null);
  }

  public SpanContext ids() {
    return Ids.context(trace.traceId(), spanId, flags, traceState());
  }

  public SpanContext parentIds() {
    if (isLocalRoot()) {
      return trace.parent;
    }
    TraceState state = details == null ? null : details.parentTraceState;
    return Ids.context(
        trace.traceId(), parentSpanId, parentFlags, state == null ? trace.traceState : state);
  }

  public void setStatus(StatusCode code, String description) {
    status = (byte) code.ordinal();
    if (details != null || !description.isEmpty()) {
      details().statusDescription = description;
    }
  }

  public SpanRecord copy() {
    SpanRecord copy = new SpanRecord(trace, scope, spanId, parentSpanId, name, kind());
    copy.attributes = Arrays.copyOf(attributes, FlatAttributes.usedSlots(attributes));
    copy.details = details == null ? null : details.copy();
    copy.startEpochNanos = startEpochNanos;
    copy.endEpochNanos = endEpochNanos;
    copy.flags = flags;
    copy.parentFlags = parentFlags;
    copy.status = status;
    copy.bytes = bytes;
    return copy;
  }
}
