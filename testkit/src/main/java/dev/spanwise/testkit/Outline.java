package dev.spanwise.testkit;

import dev.spanwise.api.internal.Text;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names and nesting of spans, in a form that can be typed and compared. */
final class Outline {
  private final String line;
  private final int indent;
  private final List<Outline> children = new ArrayList<>();

  private Outline(String line, int indent) {
    this.line = line;
    this.indent = indent;
  }

  /** Takes any depth and kind of indentation, and any line ending. */
  static Outline parse(String text) {
    Outline top = new Outline("", -1);
    Deque<Outline> path = new ArrayDeque<>(List.of(top));
    for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
      Outline node = new Outline(line.strip(), line.length() - line.stripLeading().length());
      while (path.element().indent >= node.indent) {
        path.pop();
      }
      path.element().children.add(node);
      path.push(node);
    }
    return top;
  }

  static Outline of(List<SpanData> spans) {
    Map<String, Outline> byId = new HashMap<>();
    for (SpanData span : spans) {
      boolean failed = span.getStatus().getStatusCode() == StatusCode.ERROR;
      String line = Text.printable(span.getName()).strip() + (failed ? " [error]" : "");
      byId.put(span.getSpanId(), new Outline(line, 0));
    }
    Outline top = new Outline("", -1);
    for (SpanData span : spans) {
      byId.getOrDefault(span.getParentSpanId(), top).children.add(byId.get(span.getSpanId()));
    }
    return top;
  }

  String format(boolean sorted) {
    Stream<String> parts =
        children.stream().map(child -> child.line + "\n" + child.format(sorted).indent(2));
    return (sorted ? parts.sorted() : parts).collect(Collectors.joining());
  }
}
