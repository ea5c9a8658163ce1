package dev.spanwise.lifecycle;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.AttributeValues;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.OtelAttributes;
import dev.spanwise.api.internal.SpanSource;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request, command or workflow run: its root span, its phases and its point in the duration
 * histogram. Every method is safe from any thread and never throws for bad data.
 */
public final class Event implements AutoCloseable {
  static final String UNFINISHED = "spanwise.unfinished";

  private static final ContextKey<Event> KEY = ContextKey.named("spanwise-event");
  private static final int MAX_CUSTOM_ATTRIBUTES = 128;

  final Lifecycle lifecycle;
  final Root root;
  private final long startNanos = System.nanoTime();
  private final @Nullable SpanSource source;
  private final List<Phase> openPhases = new ArrayList<>(4); // guarded by this
  private volatile Context context;
  private volatile boolean ignored;
  private volatile boolean ended;
  private volatile @Nullable Handler handler;
  private volatile @Nullable EventErrors errors;
  private volatile @Nullable Throwable unhandled;
  private volatile boolean returnedError;
  private volatile Object[] spanAttributes = FlatAttributes.NONE;
  private volatile Object[] metricAttributes = FlatAttributes.NONE;

  /** What an interceptor left current, such as baggage, which later phases must still see. */
  volatile @Nullable Context carried;

  Event(Lifecycle lifecycle, @Nullable SpanSource source, Root root) {
    this.lifecycle = lifecycle;
    this.source = source;
    this.root = root;
    this.context = root.context().with(KEY, this);
  }

  /** Returns the event that the active span belongs to, or one that does nothing. */
  public static Event current() {
    Event event = Contexts.current().get(KEY);
    return event == null ? None.EVENT : event;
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
    return Contexts.enterBoundary(context);
  }

  /**
   * Sets an attribute on the root and on each phase span that ends from now on. Null removes it.
   * {@code Spans.setTraceAttribute} reaches the application's own spans too.
   */
  public synchronized Event setAttribute(String key, @Nullable Object value) {
    if (!ended) {
      spanAttributes = with(spanAttributes, key, value);
      root.span().setAttribute(key, value);
    }
    return this;
  }

  /** Sets an attribute on the event's point in the histogram. Each value makes a time series. */
  public synchronized Event setMetricAttribute(String key, @Nullable Object value) {
    if (!ended) {
      metricAttributes = with(metricAttributes, key, value);
    }
    return this;
  }

  private static Object[] with(Object[] attributes, String key, @Nullable Object value) {
    Object[] changed = FlatAttributes.with(attributes, key, AttributeValues.copyOf(value));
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
    if (root.span().isRecording()) {
      root.nameAfter(resolved.route);
      lifecycle.keys.describe(root.span(), resolved);
      if (root.isHttp()) {
        root.span().setAttribute("http.route", resolved.route);
      }
    }
    if (resolved.ignoresSpans || (!root.isHttp() && lifecycle.ignored.matches(resolved.route))) {
      ignore();
    }
  }

  Context context() {
    return context;
  }

  void ignore() {
    root.span().setAttribute(lifecycle.keys.ignore, true);
    if (root.topmost()) {
      root.span().dropTrace();
    }
    if (source != null) {
      context = Root.dropped(context).storeInContext(context);
      ignored = true;
    }
  }

  /** Starts {@code Interceptors:before}. */
  public Phase startInterceptorsBefore() {
    return startUnderRoot("Interceptors:before", Phase.Stage.BEFORE, FlatAttributes.NONE, false);
  }

  /** Starts {@code Arguments:resolve}, for the handler's arguments. */
  public Phase startArguments() {
    return startUnderRoot(Phase.ARGUMENTS, null, FlatAttributes.NONE, false);
  }

  /** Starts {@code Handler:{route}}, for the event's own handler or a system handler. */
  public Phase startHandler(Handler running) {
    return startUnderRoot(
        running.spanName, null, lifecycle.keys.namesOf(running), running.ignoresSpans);
  }

  /**
   * Starts {@code Handler:{route}} for a step of a workflow. Its parent is the active span if that
   * belongs to this event, so steps nest, and otherwise the root.
   */
  public Phase startStep(Handler step) {
    Context current = Contexts.current();
    Context parent = current.get(KEY) == this && !ignored ? Contexts.asCaptured(current) : context;
    return start(step.spanName, null, lifecycle.keys.namesOf(step), parent, step.ignoresSpans);
  }

  /** Starts {@code Response:write}, for writing a body or rendering a view. */
  public Phase startResponseWrite() {
    return startUnderRoot("Response:write", null, FlatAttributes.NONE, false);
  }

  /** Starts {@code Interceptors:after}. */
  public Phase startInterceptorsAfter() {
    return startUnderRoot("Interceptors:after", Phase.Stage.AFTER, FlatAttributes.NONE, false);
  }

  private Phase startUnderRoot(
      String name, Phase.@Nullable Stage stage, Object[] attributes, boolean skip) {
    return start(name, stage, attributes, under(context), skip);
  }

  /** Returns the span of a context together with the baggage that the application has by now. */
  Context under(Context parent) {
    Context values = carried;
    values = values == null ? Contexts.current() : values;
    io.opentelemetry.api.trace.Span span =
        io.opentelemetry.api.trace.Span.fromContextOrNull(parent);
    return span == null || values.get(KEY) != this ? parent : Contexts.withSpan(values, span);
  }

  Phase start(
      String name, Phase.@Nullable Stage stage, Object[] attributes, Context parent, boolean skip) {
    if (source == null || ignored) {
      return new Phase(this, stage, null, parent);
    }
    if (skip) {
      return new Phase(this, stage, null, Root.dropped(parent).storeInContext(parent));
    }
    boolean recording = root.span().isRecording() || root.origin() == Root.Origin.ABSENT;
    if (!lifecycle.phaseSpans || !recording) {
      return new Phase(this, stage, null, parent);
    }
    AbstractSpan span = source.start(name, SpanKind.INTERNAL, parent, attributes, List.of(), 0);
    Phase phase = new Phase(this, stage, span, span.storeInContext(parent));
    synchronized (this) {
      openPhases.add(phase);
    }
    return phase;
  }

  void endSpanOf(Phase phase, AbstractSpan span, boolean unfinished) {
    synchronized (this) {
      int index = openPhases.lastIndexOf(phase);
      if (index < 0) {
        return;
      }
      openPhases.remove(index);
    }
    Object[] custom = spanAttributes;
    for (int slot = 0; slot < custom.length; slot += 2) {
      span.setAttribute((String) custom[slot], custom[slot + 1]);
    }
    if (unfinished) {
      span.setAttribute(UNFINISHED, true);
    }
    span.end();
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
    recordException(error);
    unhandled = error;
  }

  void record(Span span, @Nullable Throwable error, boolean returned) {
    if (error == null || ended) {
      return;
    }
    EventErrors all;
    synchronized (this) {
      all = errors == null ? new EventErrors() : errors;
      errors = all;
      returnedError |= returned;
    }
    all.record(span, error);
  }

  boolean hasFailed() {
    return errors != null;
  }

  /** Ends the event. Phases that are still open end too, marked as unfinished. */
  public void end() {
    finish(0, true, false);
  }

  /**
   * Ends the event with a code: the status of an HTTP response, which fails the root from 500 up,
   * or else an exit code, which fails it unless it is 0.
   */
  public void end(int code) {
    if (!root.isHttp()) {
      root.span().setAttribute("process.exit.code", code);
    }
    finish(code, true, false);
  }

  /** The same as {@link #end()}. */
  @Override
  public void close() {
    end();
  }

  void cutShort() {
    finish(0, true, true);
  }

  void finish(int code, boolean phasesUnfinished, boolean unfinished) {
    Phase[] left;
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      left = openPhases.toArray(new Phase[0]);
    }
    for (int i = left.length - 1; i >= 0; i--) {
      left[i].endSpan(phasesUnfinished);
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
    if (root.origin() == Root.Origin.OWN) {
      root.span().end();
    }
    if (!root.isHttp()) {
      lifecycle.open.remove(this);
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
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Recording the duration of an event", fault);
    }
  }

  private static final class None {
    static final Event EVENT =
        Lifecycle.builder()
            .openTelemetry(OpenTelemetry.noop())
            .build()
            .startEvent(Lifecycle.INIT, Context.root());

    static {
      EVENT.end();
    }
  }
}
