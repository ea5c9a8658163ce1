package dev.spanwise.api;

/**
 * Work that runs inside a span and has no result.
 *
 * @param <E> the checked exception that the work throws, if any
 */
@FunctionalInterface
public interface SpanConsumer<E extends Throwable> {
  /** Does the work. */
  void accept(Span span) throws E;
}
