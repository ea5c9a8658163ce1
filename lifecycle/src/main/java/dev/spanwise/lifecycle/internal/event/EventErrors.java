package dev.spanwise.lifecycle.internal.event;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.errors.Failures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The errors of one event, so that each is recorded once however many spans it passes through. */
public final class EventErrors {
  /** An error is seen again only while it unwinds, so a long job need not keep them all. */
  private static final int REMEMBERED = 16;

  /** Guarded by this. An {@code ArrayDeque} would forget everything if it failed to grow. */
  private final List<Throwable> seen = new ArrayList<>(0);

  /** Adds the exception event to the span, unless a span beneath it already has that. */
  public void record(Span span, Throwable error) {
    if (isNew(error) && span.isRecording() && !Failures.isStored(span, error)) {
      span.recordException(error);
    }
    if (span.isRecording()) {
      Failures.noteStored(span, error);
    }
  }

  public synchronized @Nullable Throwable last() {
    return seen.isEmpty() ? null : seen.get(seen.size() - 1);
  }

  private synchronized boolean isNew(Throwable error) {
    boolean known = seen.removeIf(other -> other == error);
    if (seen.size() == REMEMBERED) {
      seen.remove(0);
    }
    seen.add(error);
    return !known;
  }
}
