package dev.spanwise.api;

import org.jspecify.annotations.Nullable;

/**
 * Work that runs inside a span and has a result.
 *
 * @param <T> the result
 * @param <E> the checked exception that the work throws, if any
 */
@FunctionalInterface
public interface SpanFunction<T extends @Nullable Object, E extends Throwable> {
  /** Does the work. */
  T apply(Span span) throws E;
}
