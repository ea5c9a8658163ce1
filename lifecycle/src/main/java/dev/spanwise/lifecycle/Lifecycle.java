package dev.spanwise.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.FirstUse;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.BadArguments;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.lifecycle.internal.conventions.HistogramRecorder;
import dev.spanwise.lifecycle.internal.conventions.HttpMethods;
import dev.spanwise.lifecycle.internal.conventions.Keys;
import dev.spanwise.lifecycle.internal.event.OpenEvents;
import dev.spanwise.lifecycle.internal.event.Root;
import dev.spanwise.lifecycle.internal.handler.Annotations;
import dev.spanwise.lifecycle.internal.handler.PathPatterns;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Starts events: requests, commands and workflows, each a root span with a span for each phase. An
 * adapter tells it what a framework is doing. It is safe from any thread; make one and keep it.
 */
public final class Lifecycle implements AutoCloseable {
  /** The event type of initialisation, which gets no root span and no metric. */
  public static final String INIT = Root.INIT;

  private static final Pattern PREFIX = Pattern.compile("[A-Za-z][\\w.-]{0,63}");

  final Keys keys;
  final HttpMethods methods;
  final boolean phaseSpans;
  final PathPatterns ignored;
  private final PathPatterns healthChecks;
  final @Nullable DurationRecorder durations;
  final OpenEvents open = new OpenEvents();

  // What callers get when the stack or the heap has no room for the real thing.
  final Event noEvent = new Event(this);
  final Phase noPhase = new Phase(noEvent, Phases.Kind.STEP, null, null);
  final Workflow noWorkflow = new Workflow(noEvent);

  private final Supplier<@Nullable SpanSource> engine;
  private final boolean followsFacade;

  private Lifecycle(Builder builder) {
    FirstUse.initialise(Annotations.class, Root.Origin.class);
    OpenTelemetry given = builder.openTelemetry;
    SpanSource fixed = given == null ? null : SpanSource.of(given);
    followsFacade = given == null;
    engine = followsFacade ? Installed::source : () -> fixed;
    Settings settings = builder.readSettings();
    keys = new Keys(prefix(settings));
    methods = HttpMethods.of(settings);
    phaseSpans = settings.flag("spanwise.phase.spans", true);
    ignored = new PathPatterns(settings.list("spanwise.ignore.paths"));
    boolean ignoresHealth = settings.flag("spanwise.ignore.health", true);
    healthChecks = new PathPatterns(ignoresHealth ? builder.healthPaths : List.of());
    durations =
        settings.flag("spanwise.event.metric", true) ? builder.recorder(keys.duration) : null;
  }

  private static String prefix(Settings settings) {
    String name = "spanwise.attribute.prefix";
    String prefix = settings.text(name);
    if (prefix != null && !PREFIX.matcher(prefix).matches()) {
      settings.reject(
          name, "a letter, then letters, digits, dots, dashes or underscores", "spanwise");
      prefix = null;
    }
    return prefix == null ? "spanwise" : prefix.replaceAll("\\.+$", "");
  }

  /** Returns a lifecycle with the settings of the environment, on the engine of {@link Spans}. */
  public static Lifecycle create() {
    return builder().build();
  }

  /** Returns a builder, to set up the metric or to give settings from code. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Starts an event that is not an HTTP request. Its root is not made active.
   *
   * @param type such as {@code CLI}; it starts the root's name
   * @param parent the root's parent and baggage, such as {@code Context.current()}
   */
  public Event startEvent(String type, Context parent) {
    return startEvent(type, parent, List.of());
  }

  Event startEvent(String type, Context parent, List<SpanLink> links) {
    Event event = noEvent;
    try {
      SpanSource source = engine.get();
      Context captured = captured(parent);
      if (INIT.equals(type)) {
        return new Event(this, source, Root.absent(), captured);
      }
      Root root = Root.start(source, keys, String.valueOf(type), captured, links);
      event = new Event(this, source, root, captured);
      if (source != null) {
        event.place = event.new AtExit();
        // Spanwise's tracers are sources themselves. Whoever passed an engine in also closes it.
        open.add(event.place, followsFacade && !(source instanceof Tracer));
      }
    } catch (VirtualMachineError | LinkageError exhausted) {
      // The event's work must run all the same.
    }
    return event;
  }

  private static Context captured(@Nullable Context given) {
    return given == null ? Context.root() : Contexts.asCaptured(given);
  }

  /**
   * Starts an HTTP request with a server span, which is not made active. The caller must then set
   * {@code url.scheme} on {@link Event#span()}: the HTTP conventions require it, and only the
   * adapter knows it.
   *
   * @param contextPath where the application is mounted, or an empty string
   * @param path the rest of the path, decoded and without the query
   * @param parent the context extracted from the request's headers
   */
  public Event startRequest(String method, String contextPath, String path, Context parent) {
    try {
      SpanSource source = engine.get();
      Context captured = captured(parent);
      String whole = wholePath(contextPath, path);
      Root root = Root.serve(source, keys, methods, method, whole, captured, ignores(whole, path));
      return new Event(this, source, root, captured);
    } catch (VirtualMachineError | LinkageError exhausted) {
      return noEvent;
    }
  }

  /**
   * As {@link #startRequest}, for a request whose server span other instrumentation has started and
   * will end. The event names that span and adds its attributes and phases.
   *
   * @param server a context that holds the server span
   */
  public Event adoptRequest(String method, String contextPath, String path, Context server) {
    try {
      Context captured = captured(server);
      Root root = Root.adopt(keys, methods.spanName(method), captured);
      Event event = new Event(this, engine.get(), root, captured);
      if (ignores(wholePath(contextPath, path), path)) {
        event.ignore();
      }
      return event;
    } catch (VirtualMachineError | LinkageError exhausted) {
      return noEvent;
    }
  }

  private static String wholePath(@Nullable String contextPath, @Nullable String path) {
    String rest = path == null ? "" : path;
    return contextPath == null || contextPath.isEmpty() ? rest : contextPath + rest;
  }

  private boolean ignores(String whole, @Nullable String path) {
    return ignores(whole) || (path != null && path.length() < whole.length() && ignores(path));
  }

  private boolean ignores(String path) {
    return ignored.matches(path) || healthChecks.matches(path);
  }

  /**
   * Runs a workflow under the root {@code WF name}, a child of the active span. Whatever the work
   * throws fails the root and is rethrown unchanged.
   */
  public <T extends @Nullable Object, E extends Throwable> T inWorkflow(
      String name, WorkflowFunction<T, E> work) throws E {
    return InWorkflow.call(this, name, null, work, null);
  }

  /** As {@link #inWorkflow}, for work without a result. */
  public <E extends Throwable> void runInWorkflow(String name, WorkflowConsumer<E> work) throws E {
    InWorkflow.<Object, E>call(this, name, null, null, work);
  }

  /**
   * As {@link #inWorkflow}, in the trace of a workflow that was suspended, perhaps by another
   * process. The root links to the active span. An unreadable state is logged, and the workflow
   * then runs as a new one.
   *
   * @param state what {@link Workflow#suspend} returned
   */
  public <T extends @Nullable Object, E extends Throwable> T resumeWorkflow(
      String name, String state, WorkflowFunction<T, E> work) throws E {
    return InWorkflow.call(this, name, state == null ? "null" : state, work, null);
  }

  /**
   * Ends the commands and workflows that are still open, marked as unfinished. Spanwise's engine
   * does this itself when the JVM exits; call it before closing any other engine.
   */
  @Override
  public void close() {
    open.cutShort();
  }

  /** Sets up a {@link Lifecycle}. A null argument is logged, and its call ignored. */
  public static final class Builder {
    private final Map<String, String> settings = new HashMap<>();
    private final List<String> healthPaths =
        new ArrayList<>(List.of("/health", "/healthz", "/livez", "/readyz"));
    private @Nullable OpenTelemetry openTelemetry;
    private @Nullable MeterProvider meterProvider;
    private @Nullable DurationRecorder durationRecorder;

    private Builder() {}

    /** Takes spans and the histogram from this engine, and not from that of {@link Spans}. */
    public Builder openTelemetry(OpenTelemetry openTelemetry) {
      if (isGiven(openTelemetry, "openTelemetry", "an OpenTelemetry")) {
        this.openTelemetry = openTelemetry;
      }
      return this;
    }

    /** Records the duration histogram with this provider. */
    public Builder meterProvider(MeterProvider meterProvider) {
      if (isGiven(meterProvider, "meterProvider", "a MeterProvider")) {
        this.meterProvider = meterProvider;
      }
      return this;
    }

    /** Records the duration histogram with another metrics library. */
    public Builder durationRecorder(DurationRecorder durationRecorder) {
      if (isGiven(durationRecorder, "durationRecorder", "a DurationRecorder")) {
        this.durationRecorder = durationRecorder;
      }
      return this;
    }

    /** Adds a path pattern of health checks, which are ignored unless a setting says otherwise. */
    public Builder healthPath(String pattern) {
      if (isGiven(pattern, "healthPath", "a pattern such as /status/**")) {
        healthPaths.add(pattern);
      }
      return this;
    }

    /** Gives a setting by its property or variable name, over any other source of it. */
    public Builder setting(String name, String value) {
      if (isGiven(name, "setting", "a name") && isGiven(value, "setting", "a value for " + name)) {
        settings.put(Settings.canonical(name), value);
      }
      return this;
    }

    /** Gives each entry as {@link #setting} does. */
    public Builder settings(Map<String, String> settings) {
      Map<String, String> copy = BadArguments.copyOf(settings);
      if (isGiven(copy, "settings", "a map that can be read")) {
        requireNonNull(copy).forEach(this::setting);
      }
      return this;
    }

    /** Reads the settings and returns the lifecycle. */
    public Lifecycle build() {
      return new Lifecycle(this);
    }

    private boolean isGiven(@Nullable Object argument, String method, String accepted) {
      if (argument == null) {
        BadArguments.reject(
            readSettings(), "Lifecycle.Builder." + method, null, accepted, BadArguments.IGNORED);
      }
      return argument != null;
    }

    private Settings readSettings() {
      Settings installed = Settings.installed();
      if (settings.isEmpty()) {
        return installed;
      }
      Map<String, @Nullable String> beneath = new HashMap<>();
      installed.names().forEach(name -> beneath.put(name, installed.text(name)));
      return new Settings(Map.of(), beneath, settings, Log.SHARED);
    }

    private @Nullable DurationRecorder recorder(String metricName) {
      if (durationRecorder != null) {
        return durationRecorder;
      }
      try {
        MeterProvider meters =
            meterProvider == null && openTelemetry != null
                ? openTelemetry.getMeterProvider()
                : meterProvider;
        return meters == null || meters == MeterProvider.noop()
            ? null
            : new HistogramRecorder(meters, metricName);
      } catch (RuntimeException | LinkageError fault) {
        Log.SHARED.contained("Making the histogram of events", fault);
        return null;
      }
    }
  }
}
