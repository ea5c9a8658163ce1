package dev.spanwise.api.internal;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A scope that still closes when spans started inside it are left active. The storage ignores a
 * close unless the scope's own context is current, which would leave the thread in an old trace.
 */
final class ContextScope implements Scope {
  private final Context entered;
  private final Context before;
  private final Scope attached;

  /** For a boundary that is still open: the thread whose context it must restore. */
  private @Nullable Thread restores;

  private ContextScope(Context entered, Context before, @Nullable Thread restores) {
    this.entered = entered;
    this.before = before;
    this.restores = restores;
    this.attached = ContextStorage.get().attach(entered);
  }

  static Scope enter(Context context, Context current) {
    return new ContextScope(context, current, null);
  }

  /** Also overrides scopes that others opened inside it and never closed. */
  static Scope enterBoundary(Context context, Context current) {
    return new ContextScope(context, current, Thread.currentThread());
  }

  @Override
  public void close() {
    Context current = Context.current();
    if (current == entered) {
      attached.close();
    } else {
      closeDisturbed(current);
    }
    restores = null;
    if (before instanceof Activation) {
      Contexts.current();
    }
  }

  private void closeDisturbed(Context current) {
    boolean boundary = restores == Thread.currentThread();
    // A scope that attached nothing must not end activations, unless it is a boundary.
    if (boundary || entered != before) {
      Activation.undoDownTo(entered, current);
    }
    attached.close();
    if (boundary && !Activation.isSame(before, Context.current())) {
      // The storage has no setter. Only the very same object lets the outer scopes close.
      ContextStorage.get().attach(before);
    }
  }
}
