package dev.spanwise.api.internal.activation;

import dev.spanwise.api.internal.values.FlatAttributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/** Reads and derives contexts, on whatever {@link ContextStorage} the application has. */
public final class Contexts {
  /** OpenTelemetry's own key for the span, which it shows only to a context that it asks. */
  static final ContextKey<?> SPAN_KEY = KeyProbe.spanKey();

  /**
   * Whether the OpenTelemetry Java agent owns the storage. It sees spans only in its own context
   * class, and returns a new object from each {@code Context.current()}.
   */
  public static final boolean UNDER_AGENT =
      Context.root().getClass().getName().startsWith("io.opentelemetry.javaagent.");

  private static final ContextKey<ForeignSpan> WRAPPER_KEY = ContextKey.named("spanwise-span");

  private Contexts() {}

  /** Returns the current context, after undoing the activations of spans that have ended. */
  public static Context current() {
    return Activation.settle(Visit.settle(Context.current()));
  }

  /** Returns a context that keeps the span it was made for, even once that span has ended. */
  public static Context asCaptured(Context context) {
    return context instanceof Activation activation ? activation.captured() : context;
  }

  /** Returns the context with another span, in constant time and space. */
  public static Context withSpan(Context context, Span span) {
    if (!UNDER_AGENT) {
      return new ContextWithSpan(withoutSpan(context), span);
    }
    if (span instanceof ForeignSpan wrapper) {
      return context.with(wrapper.delegate).with(WRAPPER_KEY, wrapper);
    }
    return context.with(span instanceof AbstractSpan ? Span.wrap(span.getSpanContext()) : span);
  }

  /** Returns a context with the same values, though perhaps an outdated span. */
  static Context withoutSpan(Context context) {
    return context instanceof ContextWithSpan ours ? ours.rest() : context;
  }

  /** Returns the span of a context as a facade span, which is the no-op span if there is none. */
  public static AbstractSpan spanIn(Context context) {
    AbstractSpan ours = ownSpanIn(context);
    if (ours != null) {
      return ours;
    }
    Span span = Span.fromContextOrNull(context);
    return span == null ? NoopSpan.INSTANCE : new ForeignSpan(span, "", FlatAttributes.NONE);
  }

  static @Nullable AbstractSpan ownSpanIn(Context context) {
    if (UNDER_AGENT) {
      ForeignSpan wrapper = context.get(WRAPPER_KEY);
      return wrapper != null && wrapper.getSpanContext().equals(idsIn(context)) ? wrapper : null;
    }
    Span span =
        context instanceof ContextWithSpan ours ? ours.span() : Span.fromContextOrNull(context);
    return span instanceof AbstractSpan facadeSpan ? facadeSpan : null;
  }

  /** As {@link Span#fromContext}, without the lookup by key where the context is ours. */
  public static Span rawSpanIn(Context context) {
    Span span = context instanceof ContextWithSpan ours ? ours.span() : Span.fromContext(context);
    if (span instanceof ForeignSpan wrapper) {
      return wrapper.delegate;
    }
    return span == null ? Span.getInvalid() : span;
  }

  /**
   * Returns a span that can be active and end, while all that starts in it goes to the context's.
   */
  public static AbstractSpan standIn(Context context) {
    return new ForeignSpan(rawSpanIn(context), "", FlatAttributes.NONE, true);
  }

  static SpanContext idsIn(Context context) {
    return Span.fromContext(context).getSpanContext();
  }

  /**
   * Makes a context current for a request or a task. Closing the scope on the same thread restores
   * the earlier context, whatever was left open in between.
   */
  public static Scope enterBoundary(Context context) {
    return ContextScope.enterBoundary(asCaptured(context), current());
  }

  private static final class KeyProbe implements Context {
    private @Nullable ContextKey<?> asked;

    static ContextKey<?> spanKey() {
      KeyProbe probe = new KeyProbe();
      Span.fromContextOrNull(probe);
      return probe.asked == null ? ContextKey.named("unknown") : probe.asked;
    }

    @Override
    public <V> @Nullable V get(ContextKey<V> key) {
      asked = key;
      return null;
    }

    @Override
    public <V> Context with(ContextKey<V> key, V value) {
      return this;
    }
  }
}
