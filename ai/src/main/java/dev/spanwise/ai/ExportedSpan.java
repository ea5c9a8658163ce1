package dev.spanwise.ai;

import dev.spanwise.ai.internal.state.SpanState;
import org.jspecify.annotations.Nullable;

/**
 * A typed span as it stood at one moment. It is immutable, and refers to no other span.
 *
 * @param <T> the span type's class
 */
public final class ExportedSpan<T> extends BaseSpan<T> {
  private final SpanState<T> state;
  private final @Nullable String parentSpanId;

  ExportedSpan(SpanState<T> state, @Nullable String parentSpanId) {
    this.state = state;
    this.parentSpanId = parentSpanId;
  }

  @Override
  SpanState<T> state() {
    return state;
  }

  @Override
  public boolean isRootSpan() {
    return parentSpanId == null;
  }

  /** Returns the id of the nearest typed span above this one that is exported with it. */
  @Override
  public @Nullable String getParentSpanId() {
    return parentSpanId;
  }
}
