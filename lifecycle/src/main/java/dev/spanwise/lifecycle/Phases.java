package dev.spanwise.lifecycle;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.lifecycle.internal.conventions.Keys;
import dev.spanwise.lifecycle.internal.event.Root;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the phases of one event, and ends each of their spans once. */
final class Phases {
  enum Kind {
    BEFORE,
    /** An interceptor within {@link #BEFORE}, which may leave baggage for later phases. */
    BEFORE_HOOK,
    ARGUMENTS,
    HANDLER,
    STEP,
    RESPONSE,
    AFTER,
    AFTER_HOOK
  }

  private final Event event;
  private final List<Phase> open = new ArrayList<>(4); // guarded by this

  /** What an interceptor left current, such as baggage, which later phases must still see. */
  volatile @Nullable Context carried;

  Phases(Event event) {
    this.event = event;
  }

  /**
   * Starts a phase, or returns one that does nothing if the stack or the heap is full.
   *
   * @param name of an interceptor, or of a step that has no handler
   * @param within the context of the enclosing phase, or null for the root's
   */
  @SuppressWarnings("EmptyCatch") // the phase's work must run all the same
  Phase start(
      Kind kind, @Nullable Handler handler, @Nullable String name, @Nullable Context within) {
    Phase phase = event.lifecycle.noPhase;
    try {
      if (event.isInert()) {
        return phase;
      }
      if (handler == null && (kind == Kind.HANDLER || kind == Kind.STEP)) {
        handler = Handler.of(name == null ? "" : name);
      }
      Context context = kind == Kind.STEP ? stepParent() : under(within);
      boolean traced = event.source != null && !event.isIgnored();
      AbstractSpan span = null;
      if (traced && handler != null && handler.ignoresSpans) {
        context = Root.dropped(context).storeInContext(context);
      } else if (traced) {
        span = startSpan(kind, handler, name, context);
      }
      phase = new Phase(event, kind, span, span == null ? context : span.storeInContext(context));
      if (span != null) {
        synchronized (this) {
          open.add(phase);
        }
      }
      phase.enter();
    } catch (VirtualMachineError | LinkageError exhausted) {
    }
    return phase;
  }

  private Context stepParent() {
    Context current = Contexts.current();
    return event.isIn(current) && !event.isIgnored()
        ? Contexts.asCaptured(current)
        : event.context();
  }

  /** Returns the enclosing span together with the baggage that the application has by now. */
  private Context under(@Nullable Context within) {
    Context parent = within == null ? event.context() : within;
    Context values = carried;
    values = values == null ? Contexts.current() : values;
    Span span = Span.fromContextOrNull(parent);
    return span == null || !event.isIn(values) ? parent : Contexts.withSpan(values, span);
  }

  private @Nullable AbstractSpan startSpan(
      Kind kind, @Nullable Handler handler, @Nullable String name, Context parent) {
    SpanSource source = event.source;
    boolean recording = event.span().isRecording() || event.root.origin() == Root.Origin.ABSENT;
    if (source == null || !event.lifecycle.phaseSpans || !recording) {
      return null;
    }
    Keys keys = event.lifecycle.keys;
    Object[] attributes = FlatAttributes.NONE;
    String spanName;
    if (handler != null) {
      spanName = handler.spanName;
      attributes = handler.attributes(keys);
    } else if (kind == Kind.BEFORE_HOOK || kind == Kind.AFTER_HOOK) {
      spanName = "Interceptor:" + name;
      String after = event.hasFailed() ? "onError" : "after";
      attributes = new Object[] {keys.stage, kind == Kind.BEFORE_HOOK ? "before" : after};
    } else if (kind == Kind.BEFORE || kind == Kind.AFTER) {
      spanName = kind == Kind.BEFORE ? "Interceptors:before" : "Interceptors:after";
    } else {
      spanName = kind == Kind.ARGUMENTS ? "Arguments:resolve" : "Response:write";
    }
    return source.start(spanName, SpanKind.INTERNAL, parent, attributes, List.of(), 0);
  }

  /** If an error breaks this off, the phase stays listed, and a later call ends its span. */
  void end(Phase phase, boolean unfinished) {
    AbstractSpan span = phase.ownSpan;
    synchronized (this) {
      if (span == null || phase.ending) {
        return;
      }
      phase.ending = true;
    }
    try {
      Object[] custom = event.spanAttributes();
      for (int slot = 0; slot < custom.length; slot += 2) {
        span.setAttribute((String) custom[slot], custom[slot + 1]);
      }
      if (unfinished) {
        span.setAttribute(Event.UNFINISHED, true);
      }
      span.end();
      synchronized (this) {
        int index = open.lastIndexOf(phase);
        if (index >= 0) {
          open.remove(index);
        }
      }
    } catch (Throwable fault) {
      synchronized (this) {
        phase.ending = false;
      }
      throw fault;
    }
  }

  void endAll(boolean unfinished) {
    Phase[] left;
    synchronized (this) {
      left = open.toArray(new Phase[0]);
    }
    for (int i = left.length - 1; i >= 0; i--) {
      end(left[i], unfinished);
    }
  }
}
