package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stands in, for an exporter, for an exception that was collected while its span waited. */
final class CollectedException extends Exception {
  private static final long serialVersionUID = 1;

  private final String printed;

  CollectedException(SpanEvent event) {
    super(textOf(event, "exception.message"), null, false, false);
    printed = Objects.toString(textOf(event, "exception.stacktrace"), "");
  }

  private static @Nullable String textOf(SpanEvent event, String key) {
    return FlatAttributes.get(event.attributes, key) instanceof String text ? text : null;
  }

  @Override
  public void printStackTrace(PrintStream out) {
    out.print(printed);
  }

  @Override
  public void printStackTrace(PrintWriter out) {
    out.print(printed);
  }
}
