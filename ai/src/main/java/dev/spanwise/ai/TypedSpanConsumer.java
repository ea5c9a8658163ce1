package dev.spanwise.ai;

/**
 * Work that runs inside a typed span and has no result.
 *
 * @param <T> the span type's class
 * @param <E> the checked exception that the work throws, if any
 */
@FunctionalInterface
public interface TypedSpanConsumer<T, E extends Throwable> {
  /** Does the work. */
  void accept(TypedSpan<T> span) throws E;
}
