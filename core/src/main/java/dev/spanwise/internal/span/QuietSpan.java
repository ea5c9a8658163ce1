package dev.spanwise.internal.span;

import dev.spanwise.api.internal.activation.NonRecordingSpan;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/** A span of the engine that records nothing, but has a name and an end as activation needs. */
abstract class QuietSpan extends NonRecordingSpan {
  private static final AtomicIntegerFieldUpdater<QuietSpan> ENDED =
      AtomicIntegerFieldUpdater.newUpdater(QuietSpan.class, "ended");

  private String name;
  private volatile int ended;

  QuietSpan(String name) {
    this.name = name;
  }

  @Override
  public final String getName() {
    return nameOrFallback(name);
  }

  @Override
  public final boolean hasEnded() {
    return ended != 0;
  }

  @Override
  protected final void rename(String newName) {
    if (!hasEnded()) {
      name = newName;
    }
  }

  @Override
  protected final void finish(long epochNanos) {
    ENDED.lazySet(this, 1); // spares the fence of a volatile write
  }
}
