package dev.spanwise.api.internal.activation;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A scope that still closes when spans started inside it are left active. The storage ignores a
 * close unless the scope's own context is current, which would leave the thread in an old trace.
 */
class ContextScope implements Scope {
  private final Context entered;
  private final Context before;
  private final Scope attached;

  private ContextScope(Context entered, Context before) {
    this.entered = entered;
    this.before = before;
    this.attached = attach(entered, before);
  }

  static Scope attach(Context entered, Context before) {
    try {
      return ContextStorage.get().attach(entered);
    } catch (VirtualMachineError noRoom) {
      // The storage sets the context before it makes the scope, so this works even if it fails.
      ContextStorage.get().attach(before);
      throw noRoom;
    }
  }

  /** Makes a context current for good, since the storage has no setter. */
  static void force(Context context) {
    ContextStorage.get().attach(context);
  }

  static Scope enter(Context context, Context current) {
    return new ContextScope(context, current);
  }

  /** Also overrides scopes that others opened inside it and never closed. */
  static Scope enterBoundary(Context context, Context current) {
    return new Boundary(context, current);
  }

  @Override
  public void close() {
    close(false);
  }

  final void close(boolean restores) {
    leave(entered, before, attached, restores);
  }

  /**
   * Closes what {@link #attach} returned.
   *
   * @param restores whether to override scopes that others opened inside it and never closed
   */
  static void leave(Context entered, Context before, Scope attached, boolean restores) {
    Context current = Context.current();
    if (current == entered) {
      attached.close();
    } else if (restores) {
      Activation.undoDownTo(entered, current);
      restore(entered, before, attached);
    } else {
      // A scope that attached nothing must not end activations.
      if (entered != before) {
        Activation.undoDownTo(entered, current);
      }
      attached.close();
    }
    if (before instanceof Activation activation && activation.isOver()) {
      Contexts.current();
    }
  }

  private static void restore(Context entered, Context before, Scope attached) {
    if (!Contexts.UNDER_AGENT && Context.current() != entered) {
      // Only the scope can leave the thread with no context at all, as it may have found it. Even
      // the root context would keep its class loader alive.
      force(entered);
    }
    attached.close();
    if (!Activation.isSame(before, Context.current())) {
      force(before); // only the very same object lets the outer scopes close
    }
  }

  private static final class Boundary extends ContextScope {
    /** Until it is closed: the thread whose context it must restore. */
    private @Nullable Thread restores = Thread.currentThread();

    Boundary(Context entered, Context before) {
      super(entered, before);
    }

    @Override
    public void close() {
      close(restores == Thread.currentThread());
      restores = null;
    }
  }
}
