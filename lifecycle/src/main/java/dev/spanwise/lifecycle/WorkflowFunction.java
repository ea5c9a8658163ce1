package dev.spanwise.lifecycle;

import org.jspecify.annotations.Nullable;

/**
 * The work of a workflow that has a result.
 *
 * @param <T> the result
 * @param <E> the checked exception that the work throws, if any
 */
@FunctionalInterface
public interface WorkflowFunction<T extends @Nullable Object, E extends Throwable> {
  /** Runs the steps. */
  T apply(Workflow flow) throws E;
}
