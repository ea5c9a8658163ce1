package dev.spanwise.sentry.internal;

import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.internal.span.SpanEvent;
import dev.spanwise.internal.span.SpanRecord;
import org.jspecify.annotations.Nullable;

/** An exception event, and the ended span that holds it. Neither has been redacted. */
record Thrown(SpanRecord span, SpanEvent event) {
  static final String TYPE = "exception.type";
  static final String MESSAGE = "exception.message";
  static final String STACK_TRACE = "exception.stacktrace";

  /** Returns what tells this exception from another. */
  Object identity() {
    return requireNonNullElse(event.exception(), event);
  }

  @Nullable String text(String key) {
    return FlatAttributes.get(event.attributes, key) instanceof String text ? text : null;
  }

  /** Instrumentation names a nested class in either of two ways. */
  boolean isOfType(String type) {
    Throwable exception = event.exception();
    return type.equals(text(TYPE))
        || (exception != null && type.equals(exception.getClass().getName()));
  }

  /** Returns whether a status description was made from this exception. */
  boolean isDescribedAs(String description) {
    Throwable exception = event.exception();
    return description.equals(exception == null ? text(MESSAGE) : Failures.describe(exception));
  }
}
