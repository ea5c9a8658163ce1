package dev.spanwise.api.internal.activation;

import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The top of a subtree that is not traced. It has ids of its own that are not sampled, so that
 * parent-based samplers here and downstream drop its descendants. Spanwise's engine drops them
 * under any sampler.
 *
 * <p>Its span id is half random and half a check of that half, so a wrapper that shows only the ids
 * is known for what it is without any table.
 */
public final class DroppedSpan extends NonRecordingSpan {
  private static final long SALT = ThreadLocalRandom.current().nextLong();

  private final SpanContext ids;
  private volatile String name;
  private volatile boolean ended;

  /** Makes a span in the parent's trace, or in a new one if the parent is not valid. */
  public DroppedSpan(String name, SpanContext parent) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    HexFormat hex = HexFormat.of();
    String traceId =
        parent.isValid()
            ? parent.getTraceId()
            : hex.toHexDigits(random.nextLong()) + hex.toHexDigits(random.nextLong() | 1);
    this.name = name;
    this.ids =
        SpanContext.create(
            traceId,
            hex.toHexDigits(withCheck(random.nextInt() | 1)),
            TraceFlags.fromByte((byte) (parent.getTraceFlags().asByte() & ~1)),
            parent.getTraceState());
  }

  /** Returns whether well-formed ids are those of a dropped span of this process. */
  public static boolean hasIds(SpanContext ids) {
    if (ids.isSampled() || ids.isRemote() || !ids.isValid()) {
      return false;
    }
    long spanId = HexFormat.fromHexDigitsToLong(ids.getSpanId());
    return spanId == withCheck((int) (spanId >>> 32));
  }

  private static long withCheck(int half) {
    return (long) half << 32 | ((half ^ SALT) * 0x9E3779B97F4A7C15L) >>> 32;
  }

  @Override
  public SpanContext getSpanContext() {
    return ids;
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public boolean dropTrace() {
    return true;
  }

  @Override
  protected void rename(String newName) {
    if (!ended) {
      name = newName;
    }
  }

  @Override
  protected void finish(long epochNanos) {
    ended = true;
  }
}
