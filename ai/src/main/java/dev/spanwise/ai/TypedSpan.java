package dev.spanwise.ai;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.NoopSpan;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.ImplicitContextKeyed;
import io.opentelemetry.context.Scope;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A span with a type, input and output.
 *
 * <p>Every method is safe from any thread, never throws for bad data, and changes nothing once the
 * span has ended. A span that is not sampled is a <em>no-op span</em>: it captures nothing, and
 * {@code update} and {@code end} do not run the function that describes a change.
 *
 * @param <T> the span type's class
 */
public abstract sealed class TypedSpan<T> extends BaseSpan<T>
    implements ImplicitContextKeyed, AutoCloseable permits RecordedSpan, NoopTypedSpan {
  static final ContextKey<TypedSpan<?>> KEY = ContextKey.named("spanwise-typed-span");

  /** What is active while this span is, and what ends with it. */
  final AbstractSpan plain;

  final Ancestry ancestry;

  TypedSpan(AbstractSpan plain, @Nullable TypedSpan<?> parent) {
    this.plain = plain;
    this.ancestry = new Ancestry(parent);
  }

  abstract void change(
      @Nullable ErrorInfo error, @Nullable Consumer<SpanUpdate<T>> changes, boolean end);

  /** Returns whether the span is internal and left out of the trace. */
  boolean isHidden() {
    return false;
  }

  /** Returns false for a no-op span. */
  public abstract boolean isValid();

  /**
   * Returns the nearest typed span above this one, internal or not. Once both have ended and a
   * child has outlived this span, it is held weakly, and null if it has been freed.
   */
  public final @Nullable TypedSpan<?> getParent() {
    return ancestry.parent();
  }

  @Override
  public final boolean isRootSpan() {
    return ancestry.exportedId == null;
  }

  @Override
  public final @Nullable String getParentSpanId() {
    return getParentSpanId(false);
  }

  /**
   * Returns the id of the nearest typed span above this one, or the nearest that is not internal.
   */
  public final @Nullable String getParentSpanId(boolean includeInternalSpans) {
    return includeInternalSpans ? ancestry.parentId : ancestry.nonInternalId;
  }

  /** Returns a snapshot as a listener would get it, or null for a no-op span. */
  public final @Nullable ExportedSpan<T> exportSpan() {
    return isValid() ? new ExportedSpan<>(state(), ancestry.exportedId) : null;
  }

  /**
   * Returns a snapshot whose parent is {@link #getParentSpanId(boolean)}, or null for a no-op span.
   */
  public final @Nullable ExportedSpan<T> exportSpan(boolean includeInternalSpans) {
    return isValid() ? new ExportedSpan<>(state(), getParentSpanId(includeInternalSpans)) : null;
  }

  /** Starts a child of this span, which may have ended, as {@link TypedSpans#startSpan} does. */
  public final <C> TypedSpan<C> createChildSpan(TypedSpanOptions<C> options) {
    return Starter.startAndActivate(options, this);
  }

  /** Records a moment below this span. The event span has ended when this returns. */
  public final <C> TypedSpan<C> createEventSpan(TypedSpanOptions<C> options) {
    return Starter.event(options, this);
  }

  /** Changes the span, and gives a {@code span_updated} event. */
  public final void update(Consumer<SpanUpdate<T>> changes) {
    change(null, changes, false);
  }

  /** Ends the span. Its children stay open. */
  public final void end() {
    change(null, null, true);
  }

  /** Changes the span and ends it, with one {@code span_ended} event. */
  public final void end(Consumer<SpanUpdate<T>> changes) {
    change(null, changes, true);
  }

  /** Records an exception, sets the status to error and ends the span. */
  public final void error(Throwable thrown) {
    change(ErrorInfo.of(thrown), null, true);
  }

  /** As {@link #error(Throwable)}, for an error with a code or details, or with no exception. */
  public final void error(ErrorInfo error) {
    change(error == null ? ErrorInfo.of("") : error, null, true);
  }

  /** As {@link #error(Throwable)}, with changes, which can {@link SpanUpdate#keepOpen()}. */
  public final void error(Throwable thrown, Consumer<SpanUpdate<T>> changes) {
    change(ErrorInfo.of(thrown), changes, true);
  }

  /** As {@link #error(ErrorInfo)}, with changes, which can {@link SpanUpdate#keepOpen()}. */
  public final void error(ErrorInfo error, Consumer<SpanUpdate<T>> changes) {
    change(error == null ? ErrorInfo.of("") : error, changes, true);
  }

  /** Ends the span, as {@link #end()} does. */
  @Override
  public final void close() {
    end();
  }

  /**
   * Returns the ordinary span underneath, for events, links and attributes of your own. End the
   * typed span rather than this one, or listeners will not hear of it.
   */
  public final Span span() {
    return plain;
  }

  /** Returns a context in which this span is the parent of typed and plain spans alike. */
  @Override
  public final Context storeInContext(Context context) {
    return plain == NoopSpan.INSTANCE
        ? plain.storeInContext(context)
        : plain.storeInContext(context).with(KEY, this);
  }

  /** Makes this span the active one until the scope is closed, on the same thread. */
  @Override
  @SuppressWarnings("MustBeClosedChecker") // the caller closes it
  public final Scope makeCurrent() {
    return Contexts.enterBoundary(storeInContext(Contexts.current()));
  }
}
