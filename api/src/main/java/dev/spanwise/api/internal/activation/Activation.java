package dev.spanwise.api.internal.activation;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The context in which {@code Spans.startSpan} leaves a thread. It lasts as long as its span.
 *
 * <p>Only the owning thread can change its context, and only from the top. So a span that ends on
 * another thread, or beneath a later one, leaves its activation in place, to be undone at the
 * owner's next call. Until then the activation answers the owner with the span and baggage that
 * will be current afterwards, which keeps plain OpenTelemetry code right too. To anyone who
 * captured it, it answers with its own.
 *
 * <p>Only the owner touches the mutable fields.
 */
public final class Activation extends ContextWithSpan {
  private static final int MIN_STARTS_BETWEEN_SWEEPS = 16;

  /** Bounds what a thread holds when the application never ends its spans. */
  private static final int MAX_OPEN = 16_384;

  private final Thread owner = Thread.currentThread();
  private @Nullable Context previous;
  private @Nullable Scope attached;

  /** Set if an error broke off attaching or detaching, so that the storage may still hold this. */
  private boolean torn;

  private int startsUntilSweep = MIN_STARTS_BETWEEN_SWEEPS;

  private Activation(Context rest, AbstractSpan span) {
    super(rest, span);
  }

  /**
   * Makes a span active on this thread.
   *
   * @param values the context that gives everything but the span, such as baggage
   * @param current the thread's context, from {@link Contexts#current()}
   */
  public static void begin(AbstractSpan span, Context values, Context current) {
    if (span.hasEnded()) {
      return;
    }
    Activation activation = new Activation(Contexts.withoutSpan(values), span);
    Activation top = on(current);
    if (top != null) {
      if (top.startsUntilSweep == 0) {
        current = sweep(top);
        top = on(current);
      }
      if (top != null) {
        activation.startsUntilSweep = Math.max(0, top.startsUntilSweep - 1);
      }
    }
    activation.attach(current);
  }

  /** Undoes the topmost activations whose spans have ended, and returns the current context. */
  static Context settle(Context current) {
    for (Activation top = on(current); top != null && top.isOver(); top = on(current)) {
      Context previous = requireNonNull(top.previous);
      if (!top.detach()) {
        break;
      }
      current = Contexts.UNDER_AGENT ? Context.current() : previous;
    }
    return current;
  }

  /** Undoes every activation above a context, provided that nothing else lies in between. */
  static void undoDownTo(Context floor, Context current) {
    int above = 0;
    Context context = current;
    while (!isSame(context, floor)) {
      Activation activation = on(context);
      if (activation == null) {
        return;
      }
      context = requireNonNull(activation.previous);
      above++;
    }
    for (Activation top = on(current); above > 0 && top != null && top.detach(); above--) {
      top = on(Context.current());
    }
  }

  static boolean isSame(Context one, Context other) {
    return one == other
        || (Contexts.UNDER_AGENT && Contexts.idsIn(one).equals(Contexts.idsIn(other)));
  }

  /**
   * Takes out the ended activations that lie beneath open ones, so that a thread whose spans always
   * overlap does not grow. The next sweep is put off in proportion to this one's work.
   */
  private static Context sweep(Activation top) {
    List<Activation> open = new ArrayList<>();
    for (Activation next = top; next != null && next.detach(); next = on(Context.current())) {
      if (next.isOver()) {
        continue;
      }
      if (open.size() < MAX_OPEN) {
        open.add(next);
      } else {
        Log.SHARED.warnOnce(
            "open-activations",
            "More than "
                + MAX_OPEN
                + " spans are open and active on one thread; the oldest will not be active again."
                + " Is a span from Spans.startSpan never ended?");
      }
    }
    for (int i = open.size() - 1; i >= 0; i--) {
      open.get(i).startsUntilSweep = Math.max(MIN_STARTS_BETWEEN_SWEEPS, open.size());
      open.get(i).attach(Context.current());
    }
    return Context.current();
  }

  /** Returns the activation that put this thread in a context, if one did. */
  private static @Nullable Activation on(Context context) {
    Activation found = null;
    if (context instanceof Activation activation) {
      found = activation;
    } else if (Contexts.UNDER_AGENT) {
      AbstractSpan span = Contexts.ownSpanIn(context);
      found = span == null ? null : span.activation;
    }
    return found != null
            && found.owner == Thread.currentThread()
            && (found.attached != null || found.torn)
        ? found
        : null;
  }

  void spanEnded() {
    if (owner == Thread.currentThread()) {
      Contexts.current();
    }
  }

  Context captured() {
    return new ContextWithSpan(rest, span);
  }

  @Override
  Context answering() {
    if (!isOver() || on(this) == null || Context.current() != this) {
      return this;
    }
    Context nearest = this;
    for (Activation next = this; next != null && next.isOver(); next = on(nearest)) {
      nearest = requireNonNull(next.previous);
    }
    return nearest;
  }

  private AbstractSpan ownSpan() {
    return (AbstractSpan) requireNonNull(span);
  }

  boolean isOver() {
    return torn || ownSpan().hasEnded();
  }

  private void attach(Context current) {
    previous = current;
    ownSpan().activation = this;
    try {
      attached =
          ContextStorage.get()
              .attach(Contexts.UNDER_AGENT ? Contexts.withSpan(rest, ownSpan()) : this);
    } catch (VirtualMachineError noRoom) {
      torn = true;
      throw noRoom;
    }
  }

  /** Returns false if a scope above this one made the storage ignore the close. */
  private boolean detach() {
    Scope scope = attached;
    attached = null; // first, because a wrapper around the storage may call back
    torn = false;
    try {
      if (scope != null) {
        scope.close();
      } else {
        ContextScope.force(requireNonNull(previous));
      }
    } catch (VirtualMachineError noRoom) {
      torn = true;
      throw noRoom;
    }
    if (Contexts.UNDER_AGENT && Contexts.ownSpanIn(Context.current()) == span) {
      attached = scope;
      return false;
    }
    previous = null;
    ownSpan().activation = null;
    return true;
  }
}
