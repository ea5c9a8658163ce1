package dev.spanwise.ai.internal.policy;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Remembers the traces that hide their input or output. A span's descendants inherit that from it;
 * this is for the rest of the trace, which shares nothing with the span but the trace's id.
 */
public final class HiddenContent {
  public static final int INPUT = 1;
  public static final int OUTPUT = 2;

  private static final int MAX_TRACES = 16_384;

  /** Guarded by itself. The trace that was asked about longest ago comes first. */
  private static final Map<String, Integer> BY_TRACE = new LinkedHashMap<>(16, 0.75f, true);

  private static volatile boolean used;

  private HiddenContent() {}

  /** Adds to what a trace hides, and returns all that it hides. */
  public static int add(String traceId, int hidden) {
    if (hidden == 0 && !used) {
      return 0;
    }
    synchronized (BY_TRACE) {
      if (hidden == 0) {
        return BY_TRACE.getOrDefault(traceId, 0);
      }
      used = true;
      int all = BY_TRACE.merge(traceId, hidden, (one, other) -> one | other);
      if (BY_TRACE.size() > MAX_TRACES) {
        BY_TRACE.remove(BY_TRACE.keySet().iterator().next());
      }
      return all;
    }
  }
}
