package dev.spanwise.internal.span;

import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Decides at a span's start whether it is recorded. The standard samplers decide here on the trace
 * id as a number, just as the stock ones do on its text; any other sampler is asked.
 */
public final class HeadSampler {
  public static final HeadSampler DEFAULT = ratio(true, 1);

  private final boolean parentBased;
  private final long bound;
  final @Nullable Sampler custom;

  private HeadSampler(boolean parentBased, long bound, @Nullable Sampler custom) {
    this.parentBased = parentBased;
    this.bound = bound;
    this.custom = custom;
  }

  public static HeadSampler ratio(boolean parentBased, double ratio) {
    return new HeadSampler(
        parentBased, ratio == 0 ? Long.MIN_VALUE : (long) (ratio * (double) Long.MAX_VALUE), null);
  }

  /** Should the sampler throw, the default one decides. */
  public static HeadSampler of(Sampler custom) {
    return new HeadSampler(true, Long.MAX_VALUE, custom);
  }

  /** Returns a stock sampler that decides as this one does. */
  public Sampler toSampler() {
    if (custom != null) {
      return custom;
    }
    Sampler root = Sampler.traceIdRatioBased(Math.max(0, bound / (double) Long.MAX_VALUE));
    return parentBased ? Sampler.parentBased(root) : root;
  }

  boolean samples(SpanContext parent, long traceIdLow) {
    if (parentBased && parent.isValid()) {
      return parent.isSampled();
    }
    return bound == Long.MAX_VALUE || (traceIdLow < 0 ? -traceIdLow : traceIdLow) < bound;
  }
}
