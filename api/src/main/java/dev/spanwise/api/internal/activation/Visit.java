package dev.spanwise.api.internal.activation;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A thread's stay in a context, for one piece of work. Leaving takes calls, which fail when the
 * stack or the heap is full. The visit is then {@linkplain #abandoned abandoned}: it answers its
 * thread as the earlier context would, and the thread's next call undoes it.
 */
public final class Visit extends ContextWithSpan implements Scope {
  /** Set by a plain write, which cannot fail, when a call to {@link #close} has. */
  public boolean abandoned;

  // Both are null once the visit is over, so that a captured context leads back to nothing.
  private @Nullable Thread owner = Thread.currentThread();
  private @Nullable Context before;
  private @Nullable Scope scope;

  /** What the storage was given, which is this unless the context is of another class. */
  private Context entered = this;

  private Visit(Context rest, @Nullable Span span, Context before) {
    super(rest, span);
    this.before = before;
  }

  /** As {@link Contexts#enterBoundary(Context)}. */
  public static Visit enter(Context context) {
    return enter(Contexts.asCaptured(context), Contexts.current());
  }

  /** As {@link #enter(Context)}, for a caller that has just read the current context. */
  public static Visit enter(Context context, Context current) {
    // Another class of context is entered as it is: the Java agent sees no other than its own.
    boolean ours = context instanceof ContextWithSpan;
    Span span = ours ? ((ContextWithSpan) context).span : null;
    Visit visit = new Visit(Contexts.withoutSpan(context), span, current);
    return visit.attach(ours ? visit : context, current);
  }

  /** Enters a context with another span. */
  public static Visit enter(AbstractSpan span, Context values, Context current) {
    if (Contexts.UNDER_AGENT || span == NoopSpan.INSTANCE) {
      return enter(span.storeInContext(values), current);
    }
    Visit visit = new Visit(Contexts.withoutSpan(values), span, current);
    return visit.attach(visit, current);
  }

  private Visit attach(Context context, Context current) {
    entered = context;
    try {
      scope = ContextScope.attach(context, current);
    } catch (Throwable fault) {
      abandoned = true;
      throw fault;
    }
    return this;
  }

  /** Undoes the abandoned visits on top of this thread's context, and returns what is left. */
  static Context settle(Context current) {
    for (Context earlier = leftFor(current); earlier != null; earlier = leftFor(current)) {
      ((Visit) current).leave(earlier);
      current = earlier;
    }
    return current;
  }

  private static @Nullable Context leftFor(Context context) {
    return context instanceof Visit visit
            && visit.abandoned
            && visit.owner == Thread.currentThread()
        ? visit.before
        : null;
  }

  @Override
  Context answering() {
    if (!abandoned || Context.current() != this) {
      return this;
    }
    Context nearest = this;
    for (Context earlier = leftFor(this); earlier != null; earlier = leftFor(nearest)) {
      nearest = earlier;
    }
    return nearest;
  }

  @Override
  public void close() {
    try {
      Context earlier = before;
      Scope open = scope;
      if (earlier != null && owner == Thread.currentThread()) {
        leave(earlier);
      } else if (earlier != null && open != null) {
        ContextScope.leave(entered, earlier, open, false);
      }
    } catch (VirtualMachineError exhausted) {
      abandoned = true;
    } catch (Throwable fault) {
      abandoned = true;
      Log.SHARED.contained("Restoring a thread's context", fault);
    }
  }

  private void leave(Context earlier) {
    boolean triedBefore = abandoned;
    Scope open = scope;
    // Not while closing, because a wrapper around the storage may call back.
    abandoned = false;
    try {
      if (open != null) {
        ContextScope.leave(entered, earlier, open, true);
      }
      // A scope that was broken off may take itself for closed.
      if (triedBefore && !Activation.isSame(earlier, Context.current())) {
        ContextScope.force(earlier);
      }
    } catch (Throwable fault) {
      abandoned = true;
      throw fault;
    }
    scope = null;
    owner = null;
    before = null;
  }
}
