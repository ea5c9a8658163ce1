package dev.spanwise.viewer.internal.model;

import com.google.protobuf.ByteString;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.Status;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A valid span, with what the store derives from it. Made before the store's lock is taken. */
public final class ReceivedSpan {
  public static final int ERROR = 1;
  public static final int AI = 2;
  static final int CUT_SHORT = 4;

  private static final Set<String> MODEL_CALLS =
      Set.of("chat", "text_completion", "generate_content", "embeddings", "embedding", "");

  public final Span span;
  public final Origin origin;
  public final boolean open;
  public final long heardMillis;
  public final long spanId;
  public final long parentId;
  public final long start;
  public final long end;
  public final int marks;
  public final @Nullable Phase phase;
  public final @Nullable String route;
  public final byte[] body;

  ReceivedSpan(Span span, Origin origin, boolean open, long heardMillis) {
    this.span = span;
    this.origin = origin;
    this.open = open;
    this.heardMillis = heardMillis;
    spanId = number(span.getSpanId());
    parentId = number(span.getParentSpanId());
    start = signed(span.getStartTimeUnixNano());
    end = open ? start : signed(span.getEndTimeUnixNano());
    marks = marks(span);
    phase = Phase.of(span.getName());
    route = phase == null ? route(span) : null;
    body = span.toByteArray();
  }

  public boolean has(int mark) {
    return (marks & mark) != 0;
  }

  /**
   * The tokens of a model call, and of calls whose spans are hidden below this one. An agent span
   * may repeat the sum of its calls, which does not count.
   */
  public long tokens() {
    if (!has(AI)) {
      return 0;
    }
    long hidden =
        count("spanwise.internal_usage.input_tokens")
            + count("spanwise.internal_usage.output_tokens");
    return MODEL_CALLS.contains(attribute("gen_ai.operation.name"))
        ? hidden
            + count("gen_ai.usage.input_tokens", "gen_ai.usage.prompt_tokens")
            + count("gen_ai.usage.output_tokens", "gen_ai.usage.completion_tokens")
        : hidden;
  }

  /** The first of these attributes that holds a count, or 0. */
  private long count(String... keys) {
    return Stream.of(keys)
        .map(this::attribute)
        .filter(text -> text.matches("[0-9]{1,12}"))
        .mapToLong(Long::parseLong)
        .findFirst()
        .orElse(0);
  }

  private String attribute(String key) {
    return Attributes.text(span.getAttributesList(), key);
  }

  private static int marks(Span span) {
    int marks = span.getStatus().getCode() == Status.StatusCode.STATUS_CODE_ERROR ? ERROR : 0;
    for (KeyValue attribute : span.getAttributesList()) {
      String key = attribute.getKey();
      if (key.startsWith("gen_ai.") || key.equals("spanwise.span.type")) {
        marks |= AI;
      } else if (key.equals("spanwise.unfinished") && attribute.getValue().getBoolValue()) {
        marks |= CUT_SHORT;
      }
    }
    return marks;
  }

  /** A lifecycle root is named for its route; another server span has it in http.route. */
  private static @Nullable String route(Span span) {
    List<KeyValue> attributes = span.getAttributesList();
    if (isLifecycleRoot(attributes)) {
      return span.getName();
    }
    String route = Attributes.text(attributes, "http.route");
    if (route.isEmpty() || span.getKind() != Span.SpanKind.SPAN_KIND_SERVER) {
      return null;
    }
    String method = Attributes.text(attributes, "http.request.method");
    return ((method.isEmpty() ? Attributes.text(attributes, "http.method") : method) + " " + route)
        .strip();
  }

  /** The prefix of the lifecycle's attributes is a setting, so any prefix counts. */
  private static boolean isLifecycleRoot(List<KeyValue> attributes) {
    Set<String> routeKeys = new HashSet<>();
    for (KeyValue attribute : attributes) {
      if (attribute.getKey().endsWith(".event_type")) {
        routeKeys.add(attribute.getKey().replace(".event_type", ".route"));
      }
    }
    // Under our own prefix, an event whose route was not resolved counts too.
    return !routeKeys.isEmpty()
        && (routeKeys.contains("spanwise.route")
            || attributes.stream().anyMatch(attribute -> routeKeys.contains(attribute.getKey())));
  }

  private static long number(ByteString id) {
    return id.isEmpty() ? 0 : id.asReadOnlyByteBuffer().getLong();
  }

  /** SQLite has no unsigned integers. The body keeps the exact value. */
  private static long signed(long unsignedNanos) {
    return unsignedNanos < 0 ? Long.MAX_VALUE : unsignedNanos;
  }
}
