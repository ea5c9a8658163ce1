package dev.spanwise.internal.sink;

import java.util.Locale;

/** Why a span did not reach a destination. The names, in lower case, are public. */
public enum DropReason {
  QUEUE_FULL(true),
  UNREACHABLE(true),
  REFUSED(true),
  TOO_LARGE(true),
  RATE_LIMITED(true),
  EXPORTER_FAILED(true),
  SHUTDOWN(true),
  UNFINISHED(true),
  TAIL_SAMPLED(false),
  IGNORED(false),
  INTERNAL_ERROR(true);

  /** False where the application asked for it. */
  public final boolean isLoss;

  DropReason(boolean isLoss) {
    this.isLoss = isLoss;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
