package dev.spanwise.ai;

import dev.spanwise.ai.internal.capture.Capture;
import dev.spanwise.ai.internal.state.SpanState;
import dev.spanwise.ai.internal.state.StartOptions;
import dev.spanwise.ai.internal.wire.Wire;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Activation;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.DroppedSpan;
import dev.spanwise.api.internal.activation.NoopSpan;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.internal.data.Ids;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Finds a typed span's parent, and starts it as a recorded, a hidden or a no-op span. */
final class Starter {
  private Starter() {}

  static <T> TypedSpan<T> startAndActivate(
      @Nullable TypedSpanOptions<T> given, @Nullable TypedSpan<?> chosenParent) {
    StartOptions<T> options = orGeneric(given).fields;
    Context current = Contexts.current();
    Context parent = parentWithin(current, options, chosenParent);
    TypedSpan<T> span = start(options, parent, chosenParent, false);
    if (options.active && !span.plain.hasEnded()) {
      Activation.begin(span.plain, parent.with(TypedSpan.KEY, span), Contexts.current());
    }
    return span;
  }

  static <T> TypedSpan<T> event(@Nullable TypedSpanOptions<T> given, TypedSpan<?> parent) {
    StartOptions<T> options = orGeneric(given).fields;
    return start(options, parentWithin(Contexts.current(), options, parent), parent, true);
  }

  @SuppressWarnings("unchecked") // no attribute has been given, and any that follows is kept
  static <T> TypedSpanOptions<T> orGeneric(@Nullable TypedSpanOptions<T> options) {
    return options != null ? options : (TypedSpanOptions<T>) SpanType.GENERIC.named("");
  }

  static Context parentWithin(
      Context current, StartOptions<?> options, @Nullable TypedSpan<?> chosenParent) {
    Context context = options.parentContext == null ? current : options.parentContext;
    if (chosenParent != null) {
      return chosenParent.storeInContext(context);
    }
    return options.parentSpan == null ? context : Contexts.withSpan(context, options.parentSpan);
  }

  /** A context keeps its typed span when a new trace starts in it, so the traces are compared. */
  static @Nullable TypedSpan<?> typedSpanIn(Context context) {
    TypedSpan<?> span = context.get(TypedSpan.KEY);
    String traceId = Contexts.rawSpanIn(context).getSpanContext().getTraceId();
    return span != null && span.plain.getSpanContext().getTraceId().equals(traceId) ? span : null;
  }

  static <T> TypedSpan<T> start(
      StartOptions<T> options,
      Context context,
      @Nullable TypedSpan<?> chosenParent,
      boolean event) {
    SpanSource source = Installed.source();
    TypedSpan<?> parent = chosenParent != null ? chosenParent : typedSpanIn(context);
    SpanContext parentIds = Contexts.rawSpanIn(context).getSpanContext();
    if (source == null || (parent != null && !parent.isValid())) {
      // The no-op span that stands for "none" made no sampling decision, so it drops nothing.
      boolean belowNone = parent != null && parent.plain == NoopSpan.INSTANCE;
      boolean untraced = source == null || event || belowNone || !parentIds.isValid();
      return new NoopTypedSpan<>(
          options,
          untraced ? NoopSpan.INSTANCE : new DroppedSpan(options.name, parentIds),
          parent,
          event);
    }

    Capture capture = PublicInsides.capture();
    String name = capture.label(options.name);
    // An event's end must equal its start, so it cannot leave the time to the engine's clock.
    Instant startTime = options.startTime == null && event ? Instant.now() : options.startTime;
    boolean hidden =
        options.internal
            && !capture.settings.internalSpans()
            && parentIds.isSampled()
            && !parentIds.isRemote();
    AbstractSpan plain =
        hidden
            ? Contexts.standIn(context)
            : Wire.start(
                source, context, options.type.convention(), options, name, startTime, capture);
    if (!hidden && !plain.isRecording()) {
      if (event) {
        plain.end();
      }
      return new NoopTypedSpan<>(options, plain, parent, event);
    }

    SpanContext ids = plain.getSpanContext();
    String id = hidden ? Ids.hex(Ids.next()) : ids.getSpanId();
    SpanState<T> state =
        new SpanState<>(
            options.type,
            name,
            id,
            ids.getTraceId(),
            startTime == null ? Instant.now() : startTime);
    state.event = event;
    state.internal = options.internal;
    if (parentIds.isValid() && (parent == null || !isAt(parent, parentIds))) {
      state.externalParentId = parentIds.getSpanId();
    }
    RecordedSpan<T> span =
        new RecordedSpan<>(plain, (RecordedSpan<?>) parent, state, options, hidden);
    span.begin(options, capture);
    return span;
  }

  private static boolean isAt(TypedSpan<?> span, SpanContext ids) {
    return ids.getSpanId().equals(span.isHidden() ? span.ancestry.exportedId : span.getId());
  }
}
