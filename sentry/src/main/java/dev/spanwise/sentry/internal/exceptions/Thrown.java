package dev.spanwise.sentry.internal.exceptions;

import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.SpanEvent;
import dev.spanwise.internal.data.SpanRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An exception event, and the ended span that holds it. Neither has been redacted. */
public record Thrown(SpanRecord span, SpanEvent event) {
  static final String TYPE = "exception.type";
  static final String MESSAGE = "exception.message";
  static final String STACK_TRACE = "exception.stacktrace";

  /** Returns null for an event that was added as attributes alone. */
  @Nullable CopiedChain copy() {
    return event.copy instanceof CopiedChain chain ? chain : null;
  }

  /** Returns what tells this exception, and then each of its causes, from any other. */
  public List<Long> identities() {
    CopiedChain copy = copy();
    return copy == null
        ? List.of((event.epochNanos << 32) + System.identityHashCode(event))
        : copy.identities();
  }

  public long identity() {
    return identities().get(0);
  }

  @Nullable String text(String key) {
    return FlatAttributes.get(event.attributes, key) instanceof String text ? text : null;
  }

  /** Instrumentation names a nested class in either of two ways. */
  public boolean isOfType(String type) {
    CopiedChain copy = copy();
    return type.equals(text(TYPE)) || (copy != null && type.equals(copy.outermost().className()));
  }

  /** Returns whether a status description was made from this exception. */
  public boolean isDescribedAs(String description) {
    CopiedChain copy = copy();
    return description.equals(text(MESSAGE))
        || (copy != null
            && description.equals(
                requireNonNullElse(copy.outermost().message(), copy.outermost().className())));
  }
}
