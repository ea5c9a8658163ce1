package dev.spanwise.api;

import org.jspecify.annotations.Nullable;

/** Work without a result, in the form of work with one. */
final class WithoutResult<E extends Throwable> implements SpanFunction<Span, E> {
  private final SpanConsumer<E> work;

  private WithoutResult(SpanConsumer<E> work) {
    this.work = work;
  }

  /** Returns null if there is no room for even that. */
  static <E extends Throwable> @Nullable SpanFunction<Span, E> of(SpanConsumer<E> work) {
    try {
      return new WithoutResult<>(work);
    } catch (VirtualMachineError exhausted) {
      return null;
    }
  }

  @Override
  public Span apply(Span span) throws E {
    work.accept(span);
    return span;
  }
}
