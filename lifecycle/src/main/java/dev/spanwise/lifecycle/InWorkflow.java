package dev.spanwise.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.Guarded;
import dev.spanwise.api.internal.support.BadArguments;
import org.jspecify.annotations.Nullable;

/** One call of {@link Lifecycle#inWorkflow} or its kin. */
final class InWorkflow<T extends @Nullable Object, E extends Throwable> extends Guarded<T, E> {
  private final Lifecycle lifecycle;
  private final String name;
  private final @Nullable String state;
  private final @Nullable WorkflowFunction<T, E> function;
  private final @Nullable WorkflowConsumer<E> consumer;
  private Event event;
  private Workflow flow;

  private InWorkflow(
      Lifecycle lifecycle,
      String name,
      @Nullable String state,
      @Nullable WorkflowFunction<T, E> function,
      @Nullable WorkflowConsumer<E> consumer) {
    this.lifecycle = lifecycle;
    this.name = name;
    this.state = state;
    this.function = function;
    this.consumer = consumer;
    this.event = lifecycle.noEvent;
    this.flow = lifecycle.noWorkflow;
  }

  /**
   * Runs the function, or else the consumer.
   *
   * @param state null unless the workflow is resumed
   */
  @SuppressWarnings("NullAway") // no work has no result
  static <T extends @Nullable Object, E extends Throwable> T call(
      Lifecycle lifecycle,
      String name,
      @Nullable String state,
      @Nullable WorkflowFunction<T, E> function,
      @Nullable WorkflowConsumer<E> consumer)
      throws E {
    if (BadArguments.lacksWork(function == null ? consumer : function, "Lifecycle.inWorkflow")) {
      return null;
    }
    InWorkflow<T, E> traced;
    try {
      traced = new InWorkflow<>(lifecycle, name, state, function, consumer);
    } catch (VirtualMachineError exhausted) {
      return callEither(function, consumer, lifecycle.noWorkflow);
    }
    return traced.run();
  }

  @SuppressWarnings("NullAway") // a consumer's result is never read
  private static <T extends @Nullable Object, E extends Throwable> T callEither(
      @Nullable WorkflowFunction<T, E> function,
      @Nullable WorkflowConsumer<E> consumer,
      Workflow flow)
      throws E {
    if (function != null) {
      return function.apply(flow);
    }
    requireNonNull(consumer).accept(flow);
    return null;
  }

  @Override
  protected void begin() {
    event =
        state == null
            ? lifecycle.startEvent(Workflow.TYPE, Contexts.current())
            : Workflow.resume(lifecycle, state);
    flow = new Workflow(event);
    event.resolve(Handler.of(name));
    keep(event.makeCurrent());
  }

  @Override
  protected T work() throws E {
    return callEither(function, consumer, flow);
  }

  @Override
  protected void returned(@Nullable T result) {
    event.end();
  }

  @Override
  protected void threw(Throwable thrown) {
    event.fail(thrown);
    event.end();
  }

  /** Completes an ending that an error broke off. */
  @Override
  protected void end() {
    event.end();
  }
}
