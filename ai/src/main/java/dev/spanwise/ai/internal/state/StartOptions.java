package dev.spanwise.ai.internal.state;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.values.Chain;
import io.opentelemetry.context.Context;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What {@link TypedSpanOptions} hold. Changed only before a final field publishes it. */
public final class StartOptions<T> {
  public final SpanType<T> type;
  public final String name;
  public @Nullable Object input;
  public @Nullable Object output;
  public @Nullable Object requestContext;
  public @Nullable Given given;
  public Chain<String> contextKeys = Chain.empty();
  public Chain<String> tags = Chain.empty();
  public Chain<SpanLink> links = Chain.empty();
  public io.opentelemetry.api.trace.@Nullable Span parentSpan;
  public @Nullable Context parentContext;
  public @Nullable Instant startTime;
  public int hidden;
  public boolean internal;
  public boolean active = true;

  public StartOptions(SpanType<T> type, String name) {
    this.type = type;
    this.name = name;
  }

  public StartOptions<T> copy() {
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
