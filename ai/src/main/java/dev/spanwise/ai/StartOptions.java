package dev.spanwise.ai;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.Chain;
import io.opentelemetry.context.Context;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What {@link TypedSpanOptions} hold. Changed only before a final field publishes it. */
final class StartOptions<T> {
  final SpanType<T> type;
  final String name;
  @Nullable Object input;
  @Nullable Object output;
  @Nullable Object requestContext;
  @Nullable Given given;
  Chain<String> contextKeys = Chain.empty();
  Chain<String> tags = Chain.empty();
  Chain<SpanLink> links = Chain.empty();
  io.opentelemetry.api.trace.@Nullable Span parentSpan;
  @Nullable Context parentContext;
  @Nullable Instant startTime;
  int hidden;
  boolean internal;
  boolean active = true;

  StartOptions(SpanType<T> type, String name) {
    this.type = type;
    this.name = name;
  }

  StartOptions<T> copy() {
    StartOptions<T> copy = new StartOptions<>(type, name);
    copy.input = input;
    copy.output = output;
    copy.requestContext = requestContext;
    copy.given = given;
    copy.contextKeys = contextKeys;
    copy.tags = tags;
    copy.links = links;
    copy.parentSpan = parentSpan;
    copy.parentContext = parentContext;
    copy.startTime = startTime;
    copy.hidden = hidden;
    copy.internal = internal;
    copy.active = active;
    return copy;
  }
}
