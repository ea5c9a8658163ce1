package dev.spanwise.api.internal;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A scope that still closes when spans started inside it are left active. The storage ignores a
 * close unless the scope's own context is current, which would leave the thread in an old trace.
 */
class ContextScope implements Scope {
  final Context entered;
  final Context before;
  final Scope attached;

  private ContextScope(Context entered, Context before) {
    this.entered = entered;
    this.before = before;
    this.attached = ContextStorage.get().attach(entered);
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
    Context current = Context.current();
    if (current == entered) {
      attached.close();
    } else {
      closeDisturbed(current);
    }
    if (before instanceof Activation activation && activation.isOver()) {
      Contexts.current();
    }
  }

  void closeDisturbed(Context current) {
    // A scope that attached nothing must not end activations.
    if (entered != before) {
      Activation.undoDownTo(entered, current);
    }
    attached.close();
  }

  private static final class Boundary extends ContextScope {
    /** Until it is closed: the thread whose context it must restore. */
    private @Nullable Thread restores = Thread.currentThread();

    Boundary(Context entered, Context before) {
      super(entered, before);
    }

    @Override
    public void close() {
      super.close();
      restores = null;
    }

    @Override
    void closeDisturbed(Context current) {
      if (restores != Thread.currentThread()) {
        super.closeDisturbed(current);
        return;
      }
      Activation.undoDownTo(entered, current);
      attached.close();
      if (!Activation.isSame(before, Context.current())) {
        // The storage has no setter. Only the very same object lets the outer scopes close.
        ContextStorage.get().attach(before);
      }
    }
  }
}
