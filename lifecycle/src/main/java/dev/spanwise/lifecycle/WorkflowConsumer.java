package dev.spanwise.lifecycle;

/**
 * The work of a workflow that has no result.
 *
 * @param <E> the checked exception that the work throws, if any
 */
@FunctionalInterface
public interface WorkflowConsumer<E extends Throwable> {
  /** Runs the steps. */
  void accept(Workflow flow) throws E;
}
