package dev.spanwise.ai;

/** Something that happened to a typed span, with the whole span as it stood then. */
public final class TracingEvent {
  private final TracingEventType type;
  private final ExportedSpan<?> exportedSpan;

  TracingEvent(TracingEventType type, ExportedSpan<?> exportedSpan) {
    this.type = type;
    this.exportedSpan = exportedSpan;
  }

  /** Returns what happened. */
  public TracingEventType getType() {
    return type;
  }

  /** Returns the span as it stood. */
  public ExportedSpan<?> getExportedSpan() {
    return exportedSpan;
  }

  @Override
  public String toString() {
    return type + " " + exportedSpan;
  }
}
