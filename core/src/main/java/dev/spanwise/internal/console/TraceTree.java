package dev.spanwise.internal.console;

import dev.spanwise.api.internal.support.Text;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Draws the spans of one trace as a tree with durations. */
public final class TraceTree {
  /** Deeper spans are drawn at this depth, so that a long chain takes linear space. */
  private static final int MAX_INDENT = 32;

  private static final int NAME_COLUMN = 44;
  private static final int MAX_TEXT = 100;
  private static final int MAX_ATTRIBUTES = 3;

  /** Of a span that has one of these, it alone is shown. */
  private static final List<String> TELLING =
      List.of("db.query.text", "db.statement", "http.response.status_code");

  private record Row(SpanData span, String indent, boolean isTop, boolean isLast) {}

  private TraceTree() {}

  /** Only ASCII is drawn, since a terminal's encoding is unknown. */
  public static String draw(Collection<SpanData> spans) {
    Set<String> ids = new HashSet<>();
    spans.forEach(span -> ids.add(span.getSpanId()));
    List<SpanData> tops = new ArrayList<>();
    Map<String, List<SpanData>> children = new HashMap<>();
    for (SpanData span : inStartOrder(spans)) {
      if (ids.contains(span.getParentSpanId())) {
        children.computeIfAbsent(span.getParentSpanId(), id -> new ArrayList<>()).add(span);
      } else {
        tops.add(span);
      }
    }
    StringBuilder text = new StringBuilder();
    Deque<Row> rows = new ArrayDeque<>();
    tops.forEach(top -> rows.add(new Row(top, "", true, true)));
    while (!rows.isEmpty()) {
      Row row = rows.pop();
      appendLine(text, row);
      String indent = row.indent();
      if (!row.isTop() && indent.length() < 3 * MAX_INDENT) {
        indent += row.isLast() ? "   " : "|  ";
      }
      List<SpanData> below = children.getOrDefault(row.span().getSpanId(), List.of());
      for (int i = below.size() - 1; i >= 0; i--) {
        rows.push(new Row(below.get(i), indent, false, i == below.size() - 1));
      }
    }
    return text.toString();
  }

  /** Spans that start together keep their order. */
  public static List<SpanData> inStartOrder(Collection<SpanData> spans) {
    List<SpanData> sorted = new ArrayList<>(spans);
    sorted.sort(Comparator.comparingLong(SpanData::getStartEpochNanos));
    return sorted;
  }

  private static void appendLine(StringBuilder text, Row row) {
    SpanData span = row.span();
    String label =
        (row.isTop() ? "" : row.indent() + (row.isLast() ? "`- " : "|- ")) + shown(span.getName());
    text.append(label).append(" ".repeat(Math.max(1, NAME_COLUMN - label.length())));
    text.append(duration(span.getEndEpochNanos() - span.getStartEpochNanos()));
    if (span.getStatus().getStatusCode() == StatusCode.ERROR) {
      String description = span.getStatus().getDescription();
      text.append("  ERROR").append(description.isEmpty() ? "" : ": " + shown(description));
    }
    Map<String, Object> attributes = new TreeMap<>();
    span.getAttributes().forEach((key, value) -> attributes.put(key.getKey(), value));
    List<String> keys = TELLING.stream().filter(attributes::containsKey).limit(1).toList();
    for (String key :
        keys.isEmpty() ? attributes.keySet().stream().limit(MAX_ATTRIBUTES).toList() : keys) {
      Object value = attributes.get(key);
      String plain = value instanceof Value<?> nested ? nested.asString() : String.valueOf(value);
      text.append("  ").append(shown(key)).append('=').append(shown(plain));
    }
    text.append('\n');
  }

  private static String duration(long nanos) {
    return nanos >= 10_000_000_000L
        ? String.format(Locale.ROOT, "%8.2f s ", nanos / 1e9)
        : String.format(Locale.ROOT, "%8.2f ms", nanos / 1e6);
  }

  private static String shown(String text) {
    return Text.printable(text.length() <= MAX_TEXT ? text : Text.cut(text, MAX_TEXT) + "...");
  }
}
