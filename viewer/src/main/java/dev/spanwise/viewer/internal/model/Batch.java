package dev.spanwise.viewer.internal.model;

import com.google.protobuf.ByteString;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Spans on their way into the store, by trace, and a count of those that were rejected. */
public final class Batch {
  public final MemoryBudget.Lease memory;
  private final long heardMillis;
  private final Map<ByteString, List<ReceivedSpan>> traces = new LinkedHashMap<>();
  private int size;
  private int rejected;
  private String firstRejection = "";

  private Batch(long heardMillis, MemoryBudget.Lease memory) {
    this.memory = memory;
    this.heardMillis = heardMillis;
  }

  /** A batch whose spans are finished, unless they have no end time. */
  public static Batch ofExported(MemoryBudget.Lease memory) {
    return new Batch(0, memory);
  }

  /** A batch whose spans are all open. */
  public static Batch ofLive(long heardMillis, MemoryBudget.Lease memory) {
    return new Batch(heardMillis, memory);
  }

  /** Says why a span cannot be stored, or returns null if it can. */
  public static @Nullable String problemWith(Span span) {
    String problem;
    if (!isId(span.getTraceId(), 16)) {
      problem = "a traceId of 16 bytes (32 hex digits), not all zero";
    } else if (!isId(span.getSpanId(), 8)) {
      problem = "a spanId of 8 bytes (16 hex digits), not all zero";
    } else if (!span.getParentSpanId().isEmpty() && span.getParentSpanId().size() != 8) {
      problem = "a parentSpanId of 8 bytes (16 hex digits), or none";
    } else {
      return null;
    }
    return "the span " + Refusal.quote(span.getName()) + " needs " + problem;
  }

  private static boolean isId(ByteString id, int length) {
    if (id.size() == length) {
      for (int i = 0; i < length; i++) {
        if (id.byteAt(i) != 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Charges for what the store will repeat, such as one large resource over many small scopes. */
  public Batch add(ExportTraceServiceRequest request) {
    for (ResourceSpans resource : request.getResourceSpansList()) {
      Origin.Service service = Origin.Service.of(resource);
      memory.charge((long) Terms.BYTES_PER_TERM * service.terms().size());
      for (ScopeSpans scope : resource.getScopeSpansList()) {
        memory.charge(service.resource().getSerializedSize());
        Origin origin = new Origin(service, scope.toBuilder().clearSpans().build());
        scope.getSpansList().forEach(span -> add(span, origin));
      }
    }
    return this;
  }

  private void add(Span span, Origin origin) {
    size++;
    String problem = problemWith(span);
    if (problem != null) {
      reject(problem);
      return;
    }
    boolean open = heardMillis > 0 || span.getEndTimeUnixNano() == 0;
    memory.charge(2L * MemoryBudget.BYTES_PER_MESSAGE + origin.service.name().length());
    traces
        .computeIfAbsent(span.getTraceId(), id -> new ArrayList<>())
        .add(new ReceivedSpan(span, origin, open, heardMillis));
  }

  public void reject(String reason) {
    if (rejected++ == 0) {
      firstRejection = reason;
    }
  }

  public Map<ByteString, List<ReceivedSpan>> traces() {
    return traces;
  }

  public int size() {
    return size;
  }

  public int rejected() {
    return rejected;
  }

  public String firstRejection() {
    return firstRejection;
  }
}
