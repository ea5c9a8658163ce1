package dev.spanwise.api.internal.activation;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A piece of the application's work, with our steps around it. Any step can run out of stack or
 * heap. The work runs all the same, and its result or exception stands.
 *
 * <p>Making this object can fail too. The caller then runs the work as it is.
 */
public abstract class Guarded<T extends @Nullable Object, E extends Throwable> {
  /** The context that the work runs in, if {@link #begin} has entered one. */
  protected @Nullable Visit visit;

  protected Guarded() {}

  /** Has a scope closed after the work, if it is one that can be abandoned. */
  protected final void keep(Scope scope) {
    visit = scope instanceof Visit entered ? entered : null;
  }

  protected void begin() {}

  /** Calls the application, however far {@link #begin} came. */
  protected abstract @Nullable T work() throws E;

  protected void returned(@Nullable T result) {}

  protected void threw(Throwable thrown) {}

  /** Comes last, after the context has been left. */
  protected void end() {}

  // No helper can stand for these handlers, since the call to it could overflow.
  @SuppressWarnings({"NullAway", "EmptyCatch"})
  public final T run() throws E {
    Throwable fault = null;
    try {
      begin();
    } catch (Throwable ours) {
      fault = ours;
    }
    T result = null;
    Throwable thrown = null;
    try {
      result = work();
      return result;
    } catch (Throwable theirs) {
      thrown = theirs;
      throw theirs;
    } finally {
      try {
        if (thrown == null) {
          returned(result);
        } else {
          threw(thrown);
        }
      } catch (Throwable ours) {
        fault = ours;
      }
      Visit entered = visit;
      if (entered != null) {
        try {
          entered.close();
        } catch (Throwable ours) {
          entered.abandoned = true;
        }
      }
      try {
        end();
      } catch (Throwable ours) {
        fault = ours;
      }
      try {
        report(fault);
      } catch (Throwable unloggable) {
      }
    }
  }

  /** Logs a fault of one of our steps, if there was one. */
  public static void report(@Nullable Throwable fault) {
    // Logging on a full stack could spoil the logging system's classes for good.
    if (fault != null && !(fault instanceof VirtualMachineError)) {
      Log.SHARED.contained("Tracing a piece of work", fault);
    }
  }
}
