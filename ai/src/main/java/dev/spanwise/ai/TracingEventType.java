package dev.spanwise.ai;

import java.util.Locale;

/** What happened to a typed span. */
public enum TracingEventType {
  /** The span started. An event span gives none of these. */
  SPAN_STARTED,
  /** The span was updated, or had an error and stays open. */
  SPAN_UPDATED,
  /** The span ended. This is its last event. */
  SPAN_ENDED;

  /** Returns {@code span_started}, {@code span_updated} or {@code span_ended}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
