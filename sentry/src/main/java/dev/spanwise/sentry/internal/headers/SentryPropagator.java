package dev.spanwise.sentry.internal.headers;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.propagation.TraceContextPropagator;
import dev.spanwise.internal.span.Engine;
import dev.spanwise.sentry.internal.options.SentryOptions;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.BaggageBuilder;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes {@code sentry-trace} and Sentry's part of {@code baggage}. It wraps the other
 * propagators, rather than standing beside them, because they write {@code baggage} too.
 */
public final class SentryPropagator implements TextMapPropagator {
  private final TextMapPropagator others;
  private final SentryOptions options;
  private final SamplingContexts contexts;
  private final Log log;
  private volatile @Nullable Engine engine;

  public SentryPropagator(
      TextMapPropagator others, SentryOptions options, SamplingContexts contexts, Log log) {
    this.others = others;
    this.options = options;
    this.contexts = contexts;
    this.log = log;
  }

  public void use(Engine built) {
    engine = built;
  }

  @Override
  public Collection<String> fields() {
    Set<String> fields = new LinkedHashSet<>(others.fields());
    fields.add(SentryTrace.HEADER);
    fields.add(BaggageHeader.NAME);
    return List.copyOf(fields);
  }

  @Override
  public <C> void inject(Context context, @Nullable C carrier, TextMapSetter<C> setter) {
    if (context == null || setter == null) {
      return;
    }
    Map<String, String> members = new LinkedHashMap<>();
    String before = baggageOn(carrier, setter);
    BaggageHeader.addOtherMembers(before, members);
    others.inject(
        context,
        carrier,
        (target, name, value) -> {
          if (name.equalsIgnoreCase(BaggageHeader.NAME)) {
            BaggageHeader.addOtherMembers(value, members);
          } else {
            setter.set(target, name, value);
          }
        });
    String baggage = String.join(",", members.values());
    Span span = Contexts.rawSpanIn(context);
    SamplingContext sampling = samplingContextFor(span, context, carrier);
    if (sampling != null) {
      setter.set(carrier, SentryTrace.HEADER, SentryTrace.headerOf(span.getSpanContext()));
      baggage = withSentrys(baggage, members.size(), sampling);
    }
    if (!baggage.isEmpty()) {
      setter.set(carrier, BaggageHeader.NAME, baggage);
    }
  }

  /** Returns what the application, or an earlier attempt, has written, where that can be read. */
  @SuppressWarnings("unchecked") // a setter that is a getter reads the carrier that it writes
  private static <C> @Nullable String baggageOn(@Nullable C carrier, TextMapSetter<C> setter) {
    if (setter instanceof TextMapGetter<?> getter) {
      return TraceContextPropagator.joined(carrier, (TextMapGetter<C>) getter, BaggageHeader.NAME);
    }
    return carrier instanceof Map<?, ?> map && map.get(BaggageHeader.NAME) instanceof String header
        ? header
        : null;
  }

  /** Returns null if Sentry's headers are not to be written. */
  private @Nullable SamplingContext samplingContextFor(
      Span span, Context context, @Nullable Object carrier) {
    try {
      if (!span.getSpanContext().isValid() || !options.targets.include(span, carrier)) {
        return null;
      }
      Engine running = engine;
      LocalTrace trace = running == null ? null : running.traceOf(span);
      return trace == null ? contexts.of(span.getSpanContext(), context) : contexts.of(trace);
    } catch (RuntimeException | StackOverflowError fault) {
      log.contained("Writing Sentry's headers", fault);
      return null;
    }
  }

  private String withSentrys(String baggage, int members, SamplingContext sampling) {
    String whole = baggage.isEmpty() ? sampling.baggage : baggage + "," + sampling.baggage;
    if (members + sampling.members <= BaggageHeader.MAX_MEMBERS
        && whole.length() <= BaggageHeader.MAX_LENGTH) {
      return whole;
    }
    log.warnOnce(
        "sentry-baggage",
        "Sentry's sampling context was left out of a baggage header, which would have had more"
            + " than 64 members or 8192 bytes.");
    return baggage;
  }

  @Override
  public <C> Context extract(Context context, @Nullable C carrier, TextMapGetter<C> getter) {
    Context before = context == null ? Context.root() : context;
    if (getter == null) {
      return before;
    }
    Context after = others.extract(before, carrier, getter);
    SpanContext found = Span.fromContext(after).getSpanContext();
    if (found.equals(Span.fromContext(before).getSpanContext())) {
      found = SpanContext.getInvalid();
    }
    SentryTrace header = SentryTrace.parse(getter.get(carrier, SentryTrace.HEADER));
    String traceId = header == null ? found.getTraceId() : header.traceId();
    Map<String, String> members =
        BaggageHeader.sentryMembers(
            TraceContextPropagator.joined(carrier, getter, BaggageHeader.NAME));
    String orgId = members.get(SamplingContext.ORG_ID);
    if ((header == null && !found.isValid())
        || !members.getOrDefault(SamplingContext.TRACE_ID, traceId).equalsIgnoreCase(traceId)) {
      members.clear(); // passed on by a service that did not continue their trace
      after = withoutSentryBaggage(after);
    }
    if (header == null && members.isEmpty()) {
      return after;
    }
    boolean sameTrace = found.getTraceId().equals(traceId);
    if (!mayContinue(orgId == null || orgId.isEmpty() ? null : orgId)) {
      after = withoutSentryBaggage(after);
      return sameTrace ? Contexts.withSpan(after, Span.fromContext(before)) : after;
    } else if (header == null) {
      return after.with(Caller.KEY, contexts.adopt(traceId, members, found.isSampled()));
    }
    return continued(after, header, sameTrace ? found : SpanContext.getInvalid(), members);
  }

  /** Sentry's header wins: a proxy that rewrites {@code traceparent} sends Sentry no span. */
  private Context continued(
      Context context, SentryTrace header, SpanContext w3c, Map<String, String> members) {
    Boolean decision =
        (header.sampled() == null && w3c.isSampled()) ? Boolean.TRUE : header.sampled();
    Caller caller = contexts.adopt(header.traceId(), members, decision);
    boolean sampled = decision == null ? contexts.samples(caller) : decision;
    int flags = (w3c.getTraceFlags().asByte() & ~Ids.SAMPLED) | (sampled ? Ids.SAMPLED : 0);
    SpanContext parent =
        SpanContext.createFromRemoteParent(
            header.traceId(),
            header.spanId(),
            TraceFlags.fromByte((byte) flags),
            w3c.getTraceState());
    return Contexts.withSpan(context.with(Caller.KEY, caller), Span.wrap(parent));
  }

  private boolean mayContinue(@Nullable String orgId) {
    return Objects.equals(orgId, options.orgId)
        || (!options.strictContinuation && (orgId == null || options.orgId == null));
  }

  private static Context withoutSentryBaggage(Context context) {
    Baggage baggage = Baggage.fromContext(context);
    if (baggage.isEmpty()) {
      return context;
    }
    BaggageBuilder rest = baggage.toBuilder();
    for (String key : baggage.asMap().keySet()) {
      if (key.startsWith(BaggageHeader.PREFIX)) {
        rest.remove(key);
      }
    }
    return context.with(rest.build());
  }

  @Override
  public String toString() {
    return "SentryPropagator{" + others + "}";
  }
}
