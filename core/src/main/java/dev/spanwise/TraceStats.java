package dev.spanwise;

import dev.spanwise.internal.export.Counters;
import dev.spanwise.internal.sink.DropReason;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What an engine has done with its sampled spans since it started. With several destinations, a
 * span counts once for each as exported, queued or dropped there. The counts are read one after
 * another, so they add up exactly only while no span is on its way.
 */
public final class TraceStats {
  private final long started;
  private final long exported;
  private final long queued;
  private final long decidedEarly;
  private final Map<String, Long> dropped = new LinkedHashMap<>();
  private final Map<String, Long> trimmed = new LinkedHashMap<>();

  TraceStats(Counters counters, long queued) {
    this.started = counters.started.sum();
    this.exported = counters.exported.get();
    this.queued = queued;
    this.decidedEarly = counters.decidedEarly.get();
    for (DropReason reason : DropReason.values()) {
      dropped.put(reason.label(), counters.dropped(reason));
    }
    trimmed.put("limit", counters.trimmedToLimits.get());
    trimmed.put("too_large", counters.trimmedToFit.get());
  }

  /** Returns the number of sampled spans that were started. */
  public long started() {
    return started;
  }

  /** Returns the number of spans that a destination has accepted. */
  public long exported() {
    return exported;
  }

  /** Returns the number of ended spans that are waiting or being sent now. */
  public long queued() {
    return queued;
  }

  /**
   * Returns the number of dropped spans for every reason, zeros included: {@code queue_full},
   * {@code unreachable}, {@code refused}, {@code too_large}, {@code rate_limited}, {@code
   * exporter_failed}, {@code shutdown}, {@code unfinished}, {@code tail_sampled}, {@code ignored}
   * and {@code internal_error}. More may follow.
   */
  public Map<String, Long> dropped() {
    return Collections.unmodifiableMap(dropped);
  }

  /**
   * Returns the number of spans that lost part of their data, for every reason: {@code limit} and
   * {@code too_large}. More may follow.
   */
  public Map<String, Long> trimmed() {
    return Collections.unmodifiableMap(trimmed);
  }

  /**
   * Returns the number of traces that tail sampling kept because it could not wait for their end.
   */
  public long decidedEarly() {
    return decidedEarly;
  }

  @Override
  public String toString() {
    return "TraceStats{started=%d, exported=%d, queued=%d, dropped=%s, trimmed=%s, decidedEarly=%d}"
        .formatted(started, exported, queued, dropped, trimmed, decidedEarly);
  }
}
