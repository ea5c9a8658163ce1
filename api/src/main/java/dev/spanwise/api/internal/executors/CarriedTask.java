package dev.spanwise.api.internal.executors;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.Guarded;
import dev.spanwise.api.internal.activation.Visit;
import io.opentelemetry.context.Context;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * A task together with the context that it is to run in. It has the task's text, equality and, in
 * its subclasses, the interfaces that queues and pools ask a task for.
 */
public abstract class CarriedTask<K> {
  final K task;
  private final Context context;

  /** Whether an executor of ours made it, so that the application has never seen it. */
  final boolean implicit;

  CarriedTask(K task, Context context, boolean implicit) {
    this.task = task;
    this.context = context;
    this.implicit = implicit;
  }

  static Context capture() {
    return Contexts.asCaptured(Contexts.current());
  }

  /** Returns the task itself if it is null, or if there is no room to wrap it. */
  public static <T extends @Nullable Object> Callable<T> of(Callable<T> task) {
    try {
      return task == null ? task : new OfCallable<>(task, capture());
    } catch (VirtualMachineError exhausted) {
      return task;
    }
  }

  static @Nullable Object bare(@Nullable Object task) {
    while (task instanceof CarriedTask<?> carried) {
      task = carried.task;
    }
    return task;
  }

  abstract @Nullable Object callTask() throws Exception;

  /** Throws whatever the task does, which the compiler is told is an {@code E}. */
  final <E extends Exception> @Nullable Object callInContext() throws E {
    InContext<E> traced;
    try {
      traced = new InContext<>();
    } catch (VirtualMachineError exhausted) {
      return this.<E>callAsDeclared();
    }
    return traced.run();
  }

  @SuppressWarnings("unchecked")
  private <E extends Exception> @Nullable Object callAsDeclared() throws E {
    try {
      return callTask();
    } catch (Exception thrown) {
      throw (E) thrown;
    }
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other == this || task.equals(bare(other));
  }

  @Override
  public final int hashCode() {
    return task.hashCode();
  }

  @Override
  public final String toString() {
    return task.toString();
  }

  private final class InContext<E extends Exception> extends Guarded<@Nullable Object, E> {
    @Override
    protected void begin() {
      visit = Visit.enter(context);
    }

    @Override
    protected @Nullable Object work() throws E {
      return CarriedTask.this.<E>callAsDeclared();
    }
  }

  private static final class OfCallable<T extends @Nullable Object> extends CarriedTask<Callable<T>>
      implements Callable<T> {
    OfCallable(Callable<T> task, Context context) {
      super(task, context, false);
    }

    @Override
    @Nullable Object callTask() throws Exception {
      return task.call();
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // it is the task's own result
    public T call() throws Exception {
      return (T) this.<Exception>callInContext();
    }
  }
}
