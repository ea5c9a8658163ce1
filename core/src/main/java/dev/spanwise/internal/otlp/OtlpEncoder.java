package dev.spanwise.internal.otlp;

import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LinkRecord;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.data.SpanEvent;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.TracerScope;
import dev.spanwise.internal.propagation.W3cTraceState;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes an {@code ExportTraceServiceRequest}. The numbers are those of {@code trace.proto}. */
public final class OtlpEncoder {
  private static final int REMOTENESS_KNOWN = 0x100;
  private static final int REMOTE = 0x200;

  private final ProtoWriter out = new ProtoWriter();
  private final ServiceResource resource;

  public OtlpEncoder(ServiceResource resource) {
    this.resource = resource;
  }

  /** Returns the buffer, which holds {@link #size} bytes until the next call of {@link #encode}. */
  public byte[] buffer() {
    return out.buffer();
  }

  public int size() {
    return out.size();
  }

  public void encode(List<SpanRecord> spans) {
    out.clear();
    int resourceSpans = out.begin(1);
    int resourceMark = out.begin(1);
    attributes(1, resource.attributes);
    out.end(resourceMark);
    for (List<SpanRecord> group : byScope(spans)) {
      scopeSpans(group);
    }
    optionalString(3, resource.schemaUrl);
    out.end(resourceSpans);
  }

  @SuppressWarnings("ReferenceEquality") // equal scopes are nearly always one object
  private static Collection<List<SpanRecord>> byScope(List<SpanRecord> spans) {
    Map<TracerScope, List<SpanRecord>> groups = new LinkedHashMap<>();
    TracerScope scope = null;
    List<SpanRecord> group = List.of();
    for (SpanRecord span : spans) {
      if (span.scope != scope) {
        scope = span.scope;
        group = groups.get(scope);
        if (group == null) {
          group = new ArrayList<>(groups.isEmpty() ? spans.size() : 8);
          groups.put(scope, group);
        }
      }
      group.add(span);
    }
    return groups.values();
  }

  private void scopeSpans(List<SpanRecord> spans) {
    TracerScope scope = spans.get(0).scope;
    int scopeSpans = out.begin(2);
    int scopeMark = out.begin(1);
    optionalString(1, scope.name());
    optionalString(2, scope.version());
    out.end(scopeMark);
    for (SpanRecord span : spans) {
      span(span);
    }
    optionalString(3, scope.schemaUrl());
    out.end(scopeSpans);
  }

  private void span(SpanRecord span) {
    int mark = out.begin(2);
    out.traceId(1, span.trace.idHigh, span.trace.idLow);
    out.spanId(2, span.spanId);
    traceState(span.traceState());
    if (span.parentSpanId != 0) {
      out.spanId(4, span.parentSpanId);
    }
    out.repeatedString(5, span.name);
    out.varint(6, kindNumber(span.kind()));
    out.fixed64(7, span.startEpochNanos);
    out.fixed64(8, span.endEpochNanos);
    attributes(9, span.attributes);
    if (span.hasDetails()) {
      details(span);
    }
    if (span.status() != StatusCode.UNSET) {
      int status = out.begin(15);
      optionalString(2, span.statusDescription());
      out.varint(3, span.status() == StatusCode.OK ? 1 : 2);
      out.end(status);
    }
    out.fixed32(16, flags(span.flags, span.hasRemoteParent()));
    out.end(mark);
  }

  @SuppressWarnings("EnumOrdinal") // the protocol lists them in the same order, after "unspecified"
  private static int kindNumber(SpanKind kind) {
    return kind.ordinal() + 1;
  }

  private void details(SpanRecord span) {
    out.count(10, span.droppedAttributes());
    for (SpanEvent event : span.events()) {
      int mark = out.begin(11);
      out.fixed64(1, event.epochNanos);
      out.repeatedString(2, event.name);
      attributes(3, event.attributes);
      out.count(4, event.droppedAttributes);
      out.end(mark);
    }
    out.count(12, span.droppedEvents());
    for (LinkRecord link : span.links()) {
      SpanContext target = link.target;
      int mark = out.begin(13);
      out.traceId(1, Ids.parse(target.getTraceId(), 0), Ids.parse(target.getTraceId(), 16));
      out.spanId(2, Ids.parse(target.getSpanId(), 0));
      traceState(target.getTraceState());
      attributes(4, link.attributes);
      out.count(5, link.droppedAttributes);
      out.fixed32(6, flags(target.getTraceFlags().asByte(), target.isRemote()));
      out.end(mark);
    }
    out.count(14, span.droppedLinks());
  }

  private static int flags(byte w3c, boolean remote) {
    return (w3c & 0xFF) | REMOTENESS_KNOWN | (remote ? REMOTE : 0);
  }

  private void traceState(TraceState state) {
    if (!state.isEmpty()) {
      optionalString(3, W3cTraceState.textOf(state));
    }
  }

  private void optionalString(int field, @Nullable String text) {
    if (text != null && !text.isEmpty()) {
      out.string(field, text);
    }
  }

  private void attributes(int field, Object[] attributes) {
    for (int slot = 0; slot < attributes.length && attributes[slot] != null; slot += 2) {
      keyValue(field, (String) attributes[slot], attributes[slot + 1]);
    }
  }

  private void keyValue(int field, String key, Object value) {
    int mark = out.begin(field);
    out.repeatedString(1, key);
    anyValue(2, value);
    out.end(mark);
  }

  private void anyValue(int field, Object value) {
    int mark = out.begin(field);
    if (value instanceof String text) {
      out.string(1, text);
    } else if (value instanceof Long number) {
      out.varint(3, number);
    } else if (value instanceof Boolean flag) {
      out.varint(2, flag ? 1 : 0);
    } else if (value instanceof Double number) {
      out.fixed64(4, Double.doubleToRawLongBits(number));
    } else {
      nested(value);
    }
    out.end(mark);
  }

  /** The empty value writes nothing. */
  private void nested(Object value) {
    if (value instanceof byte[] bytes) {
      out.bytes(7, bytes);
    } else if (value instanceof List<?> list) {
      int mark = out.begin(5);
      for (Object item : list) {
        anyValue(1, item);
      }
      out.end(mark);
    } else if (value instanceof Map<?, ?> map) {
      int mark = out.begin(6);
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        keyValue(1, (String) entry.getKey(), entry.getValue());
      }
      out.end(mark);
    }
  }
}
