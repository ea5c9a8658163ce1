package dev.spanwise.internal.span;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.DroppedSpan;
import dev.spanwise.api.internal.source.FirstUse;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.OtelAttributes;
import dev.spanwise.internal.data.Details;
import dev.spanwise.internal.data.ExceptionCopy;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.TraceOwner;
import dev.spanwise.internal.data.TracerScope;
import dev.spanwise.internal.sampling.HeadSampler;
import dev.spanwise.internal.sampling.SpanRule;
import dev.spanwise.internal.sampling.Verdict;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts spans: finds the parent, applies the rules and the sampler, and makes the record. */
public final class Engine extends TraceOwner {
  /** The newest installed engine that is still open. */
  static volatile @Nullable Engine newest;

  static volatile List<Engine> open = List.of();

  final Rewrite redaction;
  final SpanOutlet outlet;
  final @Nullable Processors processors;
  final @Nullable Consumer<SpanRecord> onEnd;
  final ExceptionCopy.@Nullable Maker exceptionCopier;
  final FailedEnds failedEnds;

  /** Whether this engine's tracers now follow the {@link #newest}. */
  volatile boolean retired;

  private final Log log;
  private final HeadSampler sampler;
  private final List<SpanRule> hidden;
  private final List<SpanRule> dropped;
  private final @Nullable BiConsumer<LocalTrace, Context> onNewTrace;
  private final boolean recordsUnsampled;
  private volatile boolean stopped;

  /** Whether a child just follows its local parent: no rule or custom sampler has a say. */
  private volatile boolean childrenFollow;

  public Engine(EngineSettings settings, SpanOutlet outlet) {
    super(settings.limits, settings.resource, settings.directory);
    this.redaction = settings.redaction;
    this.outlet = outlet;
    this.failedEnds = settings.failedEnds;
    this.processors = settings.processors;
    this.log = settings.log;
    this.sampler = settings.sampler;
    this.hidden = List.copyOf(settings.hidden);
    this.dropped = List.copyOf(settings.dropped);
    this.onNewTrace = settings.onNewTrace;
    this.onEnd = settings.onEnd;
    this.exceptionCopier = settings.exceptionCopier;
    this.recordsUnsampled = settings.recordsUnsampled;
    this.childrenFollow = sampler.custom == null && hidden.isEmpty() && dropped.isEmpty();
    FirstUse.ofSpans();
    FirstUse.initialise(EngineSpan.class, QuietSpan.class, SpanRecord.class);
    if (sampler.custom != null) {
      FirstUse.initialise(Verdict.RandomRoot.class);
    }
  }

  static Engine of(LocalTrace trace) {
    return (Engine) trace.owner;
  }

  /**
   * Names the installed engines that are open.
   *
   * @param last the one that tracers without an open engine of their own follow
   */
  public static void setOpen(List<Engine> engines, @Nullable Engine last) {
    open = List.copyOf(engines);
    newest = last;
  }

  /** Has this engine's tracers follow the newest engine from now on. */
  public void retire() {
    retired = true;
  }

  /** From now on new spans record nothing, and pass their parent's ids on. */
  public void stop() {
    stopped = true;
    childrenFollow = false;
  }

  /** Returns the local trace of a span of this engine, or of a wrapper that shows its ids. */
  public @Nullable LocalTrace traceOf(Span span) {
    LocalTrace trace;
    if (span instanceof HiddenSpan hiddenSpan) {
      return traceOf(hiddenSpan.visible);
    } else if (span instanceof EngineSpan recording) {
      trace = recording.record.trace;
    } else if (span instanceof UnsampledSpan unsampled) {
      trace = unsampled.trace;
    } else {
      SpanContext ids = Ids.checked(span.getSpanContext());
      return !ids.isValid() || ids.isRemote() ? null : directory.find(ids);
    }
    return trace.owner == this ? trace : null;
  }

  /** Takes over the attributes and details, which are within the limits, if the span records. */
  AbstractSpan start(
      TracerScope scope,
      String name,
      SpanKind kind,
      Context context,
      Object[] attributes,
      @Nullable Details details,
      long startEpochNanos) {
    Span parent = Contexts.rawSpanIn(context);
    if (childrenFollow) {
      if (parent instanceof EngineSpan recording) {
        SpanRecord above = recording.record;
        LocalTrace trace = above.trace;
        if (trace.owner == this && !trace.isDropped()) {
          name = AbstractSpan.nameOrFallback(name);
          SpanRecord record =
              new SpanRecord(trace, scope, trace.nextSpanId(), above.spanId, name, kind);
          record.attributes = attributes;
          record.details = details;
          record.flags = above.flags;
          record.parentFlags = above.flags;
          record.startEpochNanos = startEpochNanos == 0 ? trace.now() : startEpochNanos;
          return announce(record, context);
        }
      } else if (parent instanceof UnsampledSpan unsampled && unsampled.trace.owner == this) {
        return new UnsampledSpan(unsampled.trace, name);
      }
    }
    return decide(scope, name, kind, context, attributes, details, startEpochNanos);
  }

  private AbstractSpan decide(
      TracerScope scope,
      String name,
      SpanKind kind,
      Context context,
      Object[] attributes,
      @Nullable Details details,
      long startEpochNanos) {
    name = AbstractSpan.nameOrFallback(name);
    Span parent = HiddenSpan.visibleIn(context);
    SpanContext parentIds = Ids.checked(parent.getSpanContext());
    LocalTrace trace = parentIds.isValid() ? traceOf(parent) : null;
    if (DroppedSpan.hasIds(parentIds)
        || (trace != null && trace.isDropped())
        || SpanRule.anyPicks(dropped, scope, name, attributes)) {
      return new DroppedSpan(name, parentIds);
    } else if (stopped || SpanRule.anyPicks(hidden, scope, name, attributes)) {
      return new HiddenSpan(name, parent);
    }
    boolean isNew = trace == null;
    trace = trace == null ? newTrace(parentIds, context) : trace;
    Verdict verdict =
        sampler.custom == null
            ? null
            : Verdict.ask(sampler.custom, log, context, trace, name, kind, attributes, details);
    boolean sampled = verdict == null ? sampler.samples(parentIds, trace.idLow) : verdict.sampled();
    TraceState state = verdict == null ? parentIds.getTraceState() : verdict.traceState();
    if (!sampled && !recordsUnsampled && (verdict == null || !verdict.records())) {
      return new UnsampledSpan(trace, name, state);
    }
    SpanRecord root = trace.root;
    if (!isNew && (root == null || (sampled && (root.flags & Ids.SAMPLED) == 0))) {
      trace = newTrace(parentIds, context);
    }
    long parentId = parentIds.isValid() ? Ids.parse(parentIds.getSpanId(), 0) : 0;
    SpanRecord record = new SpanRecord(trace, scope, trace.nextSpanId(), parentId, name, kind);
    record.attributes = attributes;
    record.details = details;
    record.flags = (byte) (trace.unsampledFlags() | (sampled ? Ids.SAMPLED : 0));
    record.parentFlags = parentIds.getTraceFlags().asByte();
    if (state != trace.traceState || parentIds.getTraceState() != trace.traceState) {
      record.details().traceState = state;
      record.details().parentTraceState = parentIds.getTraceState();
    }
    if (verdict != null) {
      record.putAll(OtelAttributes.flatten(verdict.attributes()), limits);
    }
    long now = trace.root == null ? trace.beginWith(record) : trace.now();
    record.startEpochNanos = startEpochNanos == 0 ? now : startEpochNanos;
    return announce(record, context);
  }

  private LocalTrace newTrace(SpanContext parent, Context context) {
    LocalTrace trace = new LocalTrace(this, parent);
    if (onNewTrace != null) {
      onNewTrace.accept(trace, context);
    }
    return trace;
  }

  private EngineSpan announce(SpanRecord record, Context context) {
    EngineSpan span = new EngineSpan(record);
    if ((record.flags & Ids.SAMPLED) != 0) {
      outlet.started(span);
    }
    if (processors != null) {
      processors.onStart(context, span);
    }
    return span;
  }
}
