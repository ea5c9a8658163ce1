package dev.spanwise.internal.sampling;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.OtelAttributes;
import dev.spanwise.internal.data.Details;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LinkRecord;
import dev.spanwise.internal.data.LocalTrace;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.data.LinkData;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import io.opentelemetry.sdk.trace.samplers.SamplingDecision;
import io.opentelemetry.sdk.trace.samplers.SamplingResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a sampler from the application said about a span. */
public record Verdict(
    boolean records, boolean sampled, Attributes attributes, TraceState traceState) {

  /** Returns null if the sampler failed. */
  public static @Nullable Verdict ask(
      Sampler sampler,
      Log log,
      Context context,
      LocalTrace trace,
      String name,
      SpanKind kind,
      Object[] attributes,
      @Nullable Details details) {
    try {
      SpanContext parent = Span.fromContext(context).getSpanContext();
      List<LinkData> links =
          details == null ? List.of() : details.links.stream().map(LinkRecord::toLinkData).toList();
      SamplingResult result =
          sampler.shouldSample(
              parent.isValid() ? context : Contexts.withSpan(context, RandomRoot.PARENT),
              trace.traceId(),
              name,
              kind,
              OtelAttributes.from(attributes),
              links);
      SamplingDecision decision = requireNonNull(result.getDecision());
      return new Verdict(
          decision != SamplingDecision.DROP,
          decision == SamplingDecision.RECORD_AND_SAMPLE,
          requireNonNull(result.getAttributes()),
          requireNonNull(result.getUpdatedTraceState(parent.getTraceState())));
    } catch (Throwable fault) {
      log.contained("The sampler " + sampler.getClass().getName(), fault);
      return null;
    }
  }

  /** The stock SDK's way of telling a sampler that a new trace's id is random. */
  public static final class RandomRoot {
    static final Span PARENT =
        Span.wrap(Ids.context(TraceId.getInvalid(), 0, Ids.RANDOM, TraceState.getDefault()));
  }
}
