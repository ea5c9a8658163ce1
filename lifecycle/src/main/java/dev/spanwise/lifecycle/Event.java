package dev.spanwise.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import dev.spanwise.lifecycle.internal.conventions.Keys;
import dev.spanwise.lifecycle.internal.event.EventErrors;
import dev.spanwise.lifecycle.internal.event.OpenEvents;
import dev.spanwise.lifecycle.internal.event.Root;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * One request, command or workflow run: its root span, its phases and its point in the duration
 * histogram. Every method is safe from any thread and never throws for bad data.
 */
public final class Event implements AutoCloseable {
  static final String UNFINISHED = "spanwise.unfinished";

  static final long NO_CODE = Long.MIN_VALUE;

  private static final ContextKey<Event> KEY = ContextKey.named("spanwise-event");
  private static final int MAX_CUSTOM_ATTRIBUTES = 128;

  /** Not made by a class initialiser, which a full stack would spoil for good. */
  private static volatile @Nullable Event none;

  final Lifecycle lifecycle;
  final Root root;
  private final long startNanos = System.nanoTime();
  final @Nullable SpanSource source;
  final Phases phases = new Phases(this);

  /** Set before the event is handed out, if an exit is to cut it short. */
  OpenEvents.@Nullable Place place;

  /** Null if the event does nothing. */
  private volatile @Nullable Context context;

  private volatile boolean ignored;
  private volatile boolean ended;
  private volatile boolean endBrokenOff;
  private volatile @Nullable Handler handler;
  private volatile @Nullable EventErrors errors;
  private volatile @Nullable Throwable unhandled;
  private volatile boolean returnedError;
  private volatile Object[] spanAttributes = FlatAttributes.NONE;
  private volatile Object[] metricAttributes = FlatAttributes.NONE;

  Event(Lifecycle lifecycle, @Nullable SpanSource source, Root root, Context parent) {
    this.lifecycle = lifecycle;
    this.source = source;
    this.root = root;
    this.context = root.within(parent).with(KEY, this);
  }

  /** Makes an event that does nothing, without touching the context storage. */
  Event(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
    this.source = null;
    this.root = Root.absent();
    this.ended = true;
  }

  /** Returns the event that the active span belongs to, or one that does nothing. */
  public static Event current() {
    Event event = Contexts.current().get(KEY);
    event = event == null ? none : event;
    if (event == null) {
      event = Lifecycle.builder().openTelemetry(OpenTelemetry.noop()).build().noEvent;
      none = event;
    }
    return event;
  }

  /** Returns the root span. The event ends it. */
  public Span span() {
    return root.span();
  }

  /**
   * Makes the root the active span. Closing the scope, on the same thread, restores what was active
   * before, even if the application left spans or scopes open.
   */
  public Scope makeCurrent() {
    return Phase.makeCurrent(context);
  }

  /**
   * Sets an attribute on the root and on each phase span that ends from now on. Null removes it.
   * {@code Spans.setTraceAttribute} reaches the application's own spans too.
   */
  public Event setAttribute(String key, @Nullable Object value) {
    // Outside the lock, since copying runs the application's code.
    Object copy = ended ? null : AttributeValues.copyOf(value);
    synchronized (this) {
      if (!ended) {
        spanAttributes = with(spanAttributes, key, copy);
        root.span().setAttribute(key, copy);
      }
    }
    return this;
  }

  /** Sets an attribute on the event's point in the histogram. Each value makes a time series. */
  public Event setMetricAttribute(String key, @Nullable Object value) {
    Object copy = ended ? null : AttributeValues.copyOf(value);
    synchronized (this) {
      if (!ended) {
        metricAttributes = with(metricAttributes, key, copy);
      }
    }
    return this;
  }

  private static Object[] with(Object[] attributes, String key, @Nullable Object value) {
    Object[] changed = FlatAttributes.with(attributes, key, value);
    if (changed.length <= 2 * MAX_CUSTOM_ATTRIBUTES) {
      return changed;
    }
    Log.SHARED.warnOnce(
        "event-attributes", "An event keeps at most " + MAX_CUSTOM_ATTRIBUTES + " attributes.");
    return attributes;
  }

  /**
   * Names the root and the metric after the event's handler, and applies its annotations. Only the
   * first call counts. Do not call it for a step or a system handler, such as an error page.
   */
  public void resolve(Handler resolved) {
    synchronized (this) {
      if (resolved == null || handler != null || ended) {
        return;
      }
      handler = resolved;
    }
    try {
      describe(resolved);
    } catch (VirtualMachineError | LinkageError exhausted) {
      // The root lacks its name, and the event goes on.
    }
  }

  private void describe(Handler resolved) {
    if (root.span().isRecording()) {
      root.nameAfter(resolved.route);
      resolved.describeOn(root.span(), lifecycle.keys);
      if (root.isHttp()) {
        root.span().setAttribute("http.route", resolved.route);
      }
    }
    if (resolved.ignoresSpans || (!root.isHttp() && lifecycle.ignored.matches(resolved.route))) {
      ignore();
    }
  }

  Context context() {
    return requireNonNull(context);
  }

  boolean isInert() {
    return context == null;
  }

  boolean isIn(Context other) {
    return other.get(KEY) == this;
  }

  boolean isIgnored() {
    return ignored;
  }

  Object[] spanAttributes() {
    return spanAttributes;
  }

  void ignore() {
    root.span().setAttribute(lifecycle.keys.ignore, true);
    if (root.topmost()) {
      root.span().dropTrace();
    }
    if (source != null) {
      context = Root.dropped(context()).storeInContext(context());
      ignored = true;
    }
  }

  /** Starts {@code Interceptors:before}. */
  public Phase startInterceptorsBefore() {
    return phases.start(Phases.Kind.BEFORE, null, null, null);
  }

  /** Starts {@code Arguments:resolve}, for the handler's arguments. */
  public Phase startArguments() {
    return phases.start(Phases.Kind.ARGUMENTS, null, null, null);
  }

  /** Starts {@code Handler:{route}}, for the event's own handler or a system handler. */
  public Phase startHandler(Handler running) {
    return phases.start(Phases.Kind.HANDLER, running, null, null);
  }

  /**
   * Starts {@code Handler:{route}} for a step of a workflow. Its parent is the active span if that
   * belongs to this event, so steps nest, and otherwise the root.
   */
  public Phase startStep(Handler step) {
    return phases.start(Phases.Kind.STEP, step, null, null);
  }

  /** Starts {@code Response:write}, for writing a body or rendering a view. */
  public Phase startResponseWrite() {
    return phases.start(Phases.Kind.RESPONSE, null, null, null);
  }

  /** Starts {@code Interceptors:after}. */
  public Phase startInterceptorsAfter() {
    return phases.start(Phases.Kind.AFTER, null, null, null);
  }

  /**
   * Records an error that arose in no phase and may yet be handled. It leaves the status alone, and
   * adds nothing for an error that a phase has recorded.
   */
  public void recordException(Throwable error) {
    record(root.span(), error, false);
  }

  /** Says that an error left the application unhandled, which fails the root when it ends. */
  public void fail(Throwable error) {
    if (!ended) {
      unhandled = error;
      recordException(error);
    }
  }

  void record(Span span, @Nullable Throwable error, boolean returned) {
    if (error == null || ended) {
      return;
    }
    try {
      EventErrors all;
      synchronized (this) {
        all = errors == null ? new EventErrors() : errors;
        errors = all;
        returnedError |= returned;
      }
      all.record(span, error);
    } catch (VirtualMachineError | LinkageError exhausted) {
      // The span lacks the exception, which goes on its way.
    }
  }

  boolean hasFailed() {
    return errors != null;
  }

  /** Ends the event. Phases that are still open end too, marked as unfinished. */
  public void end() {
    finish(NO_CODE, true, false);
  }

  /**
   * Ends the event with a code: the status of an HTTP response, which fails the root from 500 up,
   * or else an exit code, which fails it unless it is 0.
   */
  public void end(int code) {
    finish(code, true, false);
  }

  /** The same as {@link #end()}. */
  @Override
  public void close() {
    end();
  }

  /** The place of an event that an exit is to cut short. */
  final class AtExit extends OpenEvents.Place {
    @Override
    protected void cutShort() {
      finish(NO_CODE, true, true);
    }
  }

  /** If a full stack or heap breaks this off, the next call ends the spans as they stand. */
  void finish(long code, boolean phasesUnfinished, boolean unfinished) {
    boolean first;
    synchronized (this) {
      if (ended && !endBrokenOff) {
        return;
      }
      first = !ended;
      ended = true;
      endBrokenOff = false;
    }
    try {
      try {
        phases.endAll(phasesUnfinished);
        if (first) {
          conclude(code, unfinished);
        }
      } finally {
        if (root.origin() == Root.Origin.OWN) {
          root.span().end();
        }
        if (place != null) {
          lifecycle.open.remove(place);
        }
      }
    } catch (VirtualMachineError | LinkageError exhausted) {
      endBrokenOff = true;
    }
  }

  private void conclude(long givenCode, boolean unfinished) {
    int code = givenCode == NO_CODE ? 0 : (int) givenCode;
    if (givenCode != NO_CODE && !root.isHttp()) {
      root.span().setAttribute("process.exit.code", code);
    }
    if (root.origin() == Root.Origin.ABSENT) {
      return;
    }
    Handler resolved = handler;
    String route = resolved == null ? Root.UNRESOLVED : resolved.route;
    if (resolved == null || root.origin() == Root.Origin.ADOPTED) {
      root.nameAfter(route);
    }
    if (unfinished) {
      root.span().setAttribute(UNFINISHED, true);
    }
    EventErrors all = errors;
    Throwable error = unhandled;
    boolean failed =
        root.conclude(code, error == null && all != null ? all.last() : error, error != null);
    if (resolved == null || !resolved.ignoresMetric) {
      measure(route, code, failed || unfinished || (root.isHttp() ? code >= 400 : returnedError));
    }
  }

  private void measure(String route, int code, boolean isError) {
    DurationRecorder durations = lifecycle.durations;
    if (durations == null) {
      return;
    }
    long nanos = System.nanoTime() - startNanos;
    Keys keys = lifecycle.keys;
    Object[] point = FlatAttributes.with(metricAttributes, "route", route);
    point = FlatAttributes.with(point, keys.eventType, root.type());
    point = FlatAttributes.with(point, keys.isError, isError ? 1L : 0L);
    if (root.isHttp()) {
      point = FlatAttributes.with(point, "http.status_code", (long) code);
    }
    try {
      durations.record(keys.duration, OtelAttributes.from(point), nanos);
    } catch (Throwable fault) {
      Log.SHARED.contained("Recording the duration of an event", fault);
    }
  }
}
