package dev.spanwise.ai;

import org.jspecify.annotations.Nullable;

/**
 * Work that runs inside a typed span and has a result.
 *
 * @param <T> the span type's class
 * @param <R> the result
 * @param <E> the checked exception that the work throws, if any
 */
@FunctionalInterface
public interface TypedSpanFunction<T, R extends @Nullable Object, E extends Throwable> {
  /** Does the work. */
  R apply(TypedSpan<T> span) throws E;
}
