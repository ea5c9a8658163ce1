package dev.spanwise.internal.sampling;

import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Decides at a span's start whether it is recorded. The standard samplers decide here on the trace
 * id as a number, just as the stock ones do on its text; any other sampler is asked.
 */
public final class HeadSampler {
  public static final HeadSampler DEFAULT = ratio(true, 1);

  public final boolean parentBased;
  public final double ratio;

  /** If set, it decides, and the other fields are only the fallback. */
  public final @Nullable Sampler custom;

  private final long bound;

  private HeadSampler(boolean parentBased, double ratio, @Nullable Sampler custom) {
    this.parentBased = parentBased;
    this.ratio = ratio;
    this.bound = ratio == 0 ? Long.MIN_VALUE : (long) (ratio * (double) Long.MAX_VALUE);
    this.custom = custom;
  }

  public static HeadSampler ratio(boolean parentBased, double ratio) {
    return new HeadSampler(parentBased, ratio, null);
  }

  /** Should the sampler throw, the default one decides. */
  public static HeadSampler of(Sampler custom) {
    return new HeadSampler(true, 1, custom);
  }

  public boolean samples(SpanContext parent, long traceIdLow) {
    if (parentBased && parent.isValid()) {
      return parent.isSampled();
    }
    return bound == Long.MAX_VALUE || (traceIdLow < 0 ? -traceIdLow : traceIdLow) < bound;
  }
}
