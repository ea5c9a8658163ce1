package dev.spanwise.internal.span;

import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.errors.Withheld;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import dev.spanwise.internal.data.ExceptionCopy;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanContent;
import dev.spanwise.internal.data.SpanEvent;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;

/** Turns an exception, whose own methods may throw, into the event of the semantic conventions. */
final class ExceptionEvents {
  private ExceptionEvents() {}

  static SpanEvent of(Throwable exception, Attributes overrides, Span span, LocalTrace trace) {
    long epochNanos = trace.now();
    String notice = Withheld.noticeFor(exception, span);
    Object[] given = OtelAttributes.flatten(overrides);
    SpanContent content = new SpanContent();
    content.putAll(Failures.attributesOf(exception, notice), trace.owner.limits);
    content.putAll(given, trace.owner.limits);
    boolean ownStack = FlatAttributes.get(given, "exception.stacktrace") == null;
    boolean saysAll = ownStack && notice == null && !content.metALimit();
    ExceptionCopy.Maker copier = Engine.of(trace).exceptionCopier;
    return new SpanEvent(
        "exception",
        epochNanos,
        content.attributes,
        content.droppedAttributes(),
        saysAll ? exception : null,
        copier == null ? null : copier.copy(exception, notice, ownStack));
  }
}
