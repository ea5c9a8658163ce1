package dev.spanwise.internal.data;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Makes ids, and converts them between numbers and the hex text of the OpenTelemetry API. */
public final class Ids {
  public static final int SAMPLED = 1;
  public static final int RANDOM = 2;

  /** The bits of a span id that tell which visit of its trace it belongs to. */
  static final int TAG_BITS = 12;

  // Inverses of each other. They spread the tag, so that no digits of two span ids look alike.
  private static final long SPREAD = 0x9E3779B97F4A7C15L;
  private static final long GATHER = 0xF1DE83E19937733DL;

  private Ids() {}

  /** Returns an id that is random but for its tag. */
  static long nextTagged(int tag) {
    return ((long) tag << (Long.SIZE - TAG_BITS) | Math.max(1, next() >>> TAG_BITS)) * SPREAD;
  }

  static int tagOf(long id) {
    return (int) ((id * GATHER) >>> (Long.SIZE - TAG_BITS));
  }

  public static long next() {
    long id;
    do {
      id = ThreadLocalRandom.current().nextLong();
    } while (id == 0);
    return id;
  }

  public static String hex(long id) {
    return HexFormat.of().toHexDigits(id);
  }

  /** Reads the 16 digits at an offset. */
  public static long parse(String hex, int offset) {
    return HexFormat.fromHexDigitsToLong(hex, offset, offset + 16);
  }

  public static SpanContext context(String traceId, long spanId, int flags, TraceState state) {
    return SpanContext.create(traceId, hex(spanId), TraceFlags.fromByte((byte) flags), state);
  }

  /** Returns the same ids in the stock class, which turns malformed ones into empty ones. */
  public static SpanContext checked(SpanContext ids) {
    if (ids.getClass() == SpanContext.getInvalid().getClass()) {
      return ids;
    }
    try {
      return ids.isRemote()
          ? SpanContext.createFromRemoteParent(
              ids.getTraceId(), ids.getSpanId(), ids.getTraceFlags(), ids.getTraceState())
          : SpanContext.create(
              ids.getTraceId(), ids.getSpanId(), ids.getTraceFlags(), ids.getTraceState());
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Reading a SpanContext", fault);
      return SpanContext.getInvalid();
    }
  }
}
