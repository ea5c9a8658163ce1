package dev.spanwise.internal.span;

import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.api.internal.OtelAttributes;
import io.opentelemetry.api.common.Attributes;
import org.jspecify.annotations.Nullable;

/** Turns an exception, whose own methods may throw, into the event of the semantic conventions. */
final class ExceptionEvents {
  private ExceptionEvents() {}

  static SpanEvent of(Throwable exception, Attributes overrides, long epochNanos, Limits limits) {
    SpanContent content = new SpanContent();
    putIfKnown(content, "exception.type", exception.getClass().getCanonicalName(), limits);
    putIfKnown(content, "exception.message", Failures.messageOf(exception), limits);
    putIfKnown(content, "exception.stacktrace", Failures.stackTraceOf(exception), limits);
    Object[] given = OtelAttributes.flatten(overrides);
    content.putAll(given, limits);
    boolean saysLess =
        content.metALimit() || FlatAttributes.get(given, "exception.stacktrace") != null;
    return new SpanEvent(
        "exception",
        epochNanos,
        content.attributes,
        content.droppedAttributes(),
        exception,
        saysLess);
  }

  private static void putIfKnown(
      SpanContent content, String key, @Nullable String value, Limits limits) {
    if (value != null) {
      content.put(key, value, limits);
    }
  }
}
