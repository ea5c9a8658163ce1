package dev.spanwise.lifecycle.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.testing.Receiver;
import dev.spanwise.testkit.internal.Outline;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Draws spans with what the lifecycle's rules decide: stage, status and stored exceptions. */
public final class Trees {
  private Trees() {}

  private record Row(
      String id,
      String parentId,
      long start,
      String name,
      String status,
      List<String> events,
      Map<String, ?> attributes) {
    static Row of(SpanData span) {
      return new Row(
          span.getSpanId(),
          span.getParentSpanId(),
          span.getStartEpochNanos(),
          span.getName(),
          span.getStatus().getStatusCode().name(),
          span.getEvents().stream().map(event -> event.getName()).toList(),
          attributesOf(span));
    }

    static Row of(Span span) {
      return new Row(
          Receiver.hex(span.getSpanId()),
          Receiver.hex(span.getParentSpanId()),
          span.getStartTimeUnixNano(),
          span.getName(),
          span.getStatus().getCode().name().replace("STATUS_CODE_", ""),
          span.getEventsList().stream().map(Span.Event::getName).toList(),
          Receiver.strings(span.getAttributesList()));
    }
  }

  /** Returns a line for each span, indented beneath its parent, in order of starting. */
  public static String draw(Collection<SpanData> spans) {
    return drawRows(spans.stream().map(Row::of).toList());
  }

  /** Draws what has arrived over OTLP. */
  public static String draw(Receiver receiver) {
    return drawRows(receiver.spans().stream().map(Row::of).toList());
  }

  private static String drawRows(List<Row> rows) {
    List<Row> ordered = rows.stream().sorted(Comparator.comparingLong(Row::start)).toList();
    return Outline.of(ordered, Row::id, Row::parentId, Trees::lineOf).format(false);
  }

  private static String lineOf(Row row) {
    Object stage = row.attributes().get("spanwise.interceptor.stage");
    return row.name()
        + (stage == null ? "" : " " + stage)
        + (row.status().equals("UNSET") ? "" : " " + row.status())
        + " +exception".repeat(Collections.frequency(row.events(), "exception"))
        + (row.attributes().containsKey("spanwise.unfinished") ? " unfinished" : "");
  }

  /** Returns the only span of a name. */
  public static SpanData named(String name, Collection<SpanData> spans) {
    List<SpanData> found = spans.stream().filter(span -> span.getName().equals(name)).toList();
    assertThat(found).as("%s in%n%s", name, draw(spans)).hasSize(1);
    return found.get(0);
  }

  public static Map<String, Object> attributesOf(SpanData span) {
    Map<String, Object> byName = new TreeMap<>();
    span.getAttributes().forEach((key, value) -> byName.put(key.getKey(), value));
    return byName;
  }
}
