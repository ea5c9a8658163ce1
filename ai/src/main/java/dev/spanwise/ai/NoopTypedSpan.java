package dev.spanwise.ai;

import dev.spanwise.ai.internal.state.SpanState;
import dev.spanwise.ai.internal.state.StartOptions;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.NoopSpan;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A typed span that is not sampled. Its plain span still carries that decision to its children. */
final class NoopTypedSpan<T> extends TypedSpan<T> {
  private final SpanState<T> state;

  NoopTypedSpan(
      StartOptions<T> options, AbstractSpan plain, @Nullable TypedSpan<?> parent, boolean event) {
    super(plain, parent);
    Instant start = options.startTime == null ? Instant.now() : options.startTime;
    SpanState<T> empty = new SpanState<>(options.type, options.name, "no-op", "no-op-trace", start);
    empty.event = event;
    empty.internal = options.internal;
    this.state = empty;
  }

  /** Returns the span that stands for none. */
  static TypedSpan<?> none() {
    return new NoopTypedSpan<>(SpanType.GENERIC.named("").fields, NoopSpan.INSTANCE, null, false);
  }

  @Override
  SpanState<T> state() {
    return state;
  }

  @Override
  public boolean isValid() {
    return false;
  }

  /** The changes to an error are run, though nothing is captured: they may keep the span open. */
  @Override
  void change(@Nullable ErrorInfo error, @Nullable Consumer<SpanUpdate<T>> changes, boolean end) {
    if (end && (error == null || changes == null || !SpanUpdate.collect(changes).keepOpen)) {
      plain.end();
      ancestry.noteOutliving();
    }
  }
}
