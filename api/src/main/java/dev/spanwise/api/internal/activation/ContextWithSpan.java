package dev.spanwise.api.internal.activation;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A context that holds its span in a field, where the stock one copies an array for each span.
 * Contexts derived from it are of this class too, so that their scopes are {@link ContextScope}s.
 */
class ContextWithSpan implements Context {
  /** The other values. Never of this class, so contexts form no chain. */
  final Context rest;

  final @Nullable Span span;

  ContextWithSpan(Context rest, @Nullable Span span) {
    this.rest = rest;
    this.span = span;
  }

  /** Returns the context that answers for this one, which is another once an activation is over. */
  Context answering() {
    return this;
  }

  final @Nullable Span span() {
    Context answering = answering();
    return answering instanceof ContextWithSpan ours
        ? ours.span
        : Span.fromContextOrNull(answering);
  }

  final Context rest() {
    Context answering = answering();
    return answering instanceof ContextWithSpan ours ? ours.rest : answering;
  }

  @Override
  @SuppressWarnings("unchecked") // the span key holds spans
  public final <V> @Nullable V get(ContextKey<V> key) {
    if (key != Contexts.SPAN_KEY) {
      return rest().get(key);
    }
    // An engine recognises only its own span class, for instance to share a clock with a parent.
    Span found = span();
    return (V) (found instanceof ForeignSpan wrapper ? wrapper.delegate : found);
  }

  @Override
  public final <V> Context with(ContextKey<V> key, V value) {
    return key == Contexts.SPAN_KEY
        ? new ContextWithSpan(rest(), (Span) value)
        : new ContextWithSpan(rest().with(key, value), span());
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // the caller closes it
  public final Scope makeCurrent() {
    return ContextScope.enter(Contexts.asCaptured(this), Context.current());
  }

  @Override
  public final String toString() {
    return "Context{span=" + span + "}";
  }
}
