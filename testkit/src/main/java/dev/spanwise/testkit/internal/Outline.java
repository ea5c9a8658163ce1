package dev.spanwise.testkit.internal;

import dev.spanwise.api.internal.support.Text;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names and nesting of spans, in a form that can be typed and compared. */
public final class Outline {
  private final String line;
  private final int indent;
  private final List<Outline> children = new ArrayList<>();

  private Outline(String line, int indent) {
    this.line = line;
    this.indent = indent;
  }

  /** Takes any depth and kind of indentation, and any line ending. */
  public static Outline parse(String text) {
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

  /** Nests spans by name, with {@code [error]} after each that failed. */
  public static Outline of(List<SpanData> spans) {
    return of(spans, SpanData::getSpanId, SpanData::getParentSpanId, Outline::lineOf);
  }

  /** Nests spans of any form. Siblings keep their order, and one with no parent here is on top. */
  public static <S> Outline of(
      List<S> spans,
      Function<S, String> id,
      Function<S, String> parentId,
      Function<S, String> line) {
    Map<String, Outline> byId = new HashMap<>();
    for (S span : spans) {
      byId.put(id.apply(span), new Outline(line.apply(span), 0));
    }
    Outline top = new Outline("", -1);
    for (S span : spans) {
      byId.getOrDefault(parentId.apply(span), top).children.add(byId.get(id.apply(span)));
    }
    return top;
  }

  private static String lineOf(SpanData span) {
    boolean failed = span.getStatus().getStatusCode() == StatusCode.ERROR;
    return Text.printable(span.getName()).strip() + (failed ? " [error]" : "");
  }

  public String format(boolean sorted) {
    Stream<String> parts =
        children.stream().map(child -> child.line + "\n" + child.format(sorted).indent(2));
    return (sorted ? parts.sorted() : parts).collect(Collectors.joining());
  }
}
