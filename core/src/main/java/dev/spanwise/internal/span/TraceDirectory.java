package dev.spanwise.internal.span;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds a local trace by its id. Bridges such as Micrometer's put a wrapper of their own in the
 * context, which shows only the ids of our span; its children must still join the same local trace.
 *
 * <p>A trace is listed once someone asks for its ids. The table has a fixed size and no lock: a
 * trace whose root has ended gives way to a new one, and an open one only if all its neighbours are
 * open too.
 */
final class TraceDirectory {
  private static final int SLOTS = 16_384;
  private static final int NEIGHBOURS = 8;

  private final AtomicReferenceArray<@Nullable WeakReference<LocalTrace>> table =
      new AtomicReferenceArray<>(SLOTS);

  void list(LocalTrace trace) {
    if (find(trace.idHigh, trace.idLow) == trace) {
      return;
    }
    WeakReference<LocalTrace> entry = new WeakReference<>(trace);
    for (int step = 0; step < NEIGHBOURS; step++) {
      int slot = slot(trace.idLow, step);
      WeakReference<LocalTrace> old = table.get(slot);
      LocalTrace other = old == null ? null : old.get();
      if (other == trace
          || ((other == null || other.hasRootEnded()) && table.compareAndSet(slot, old, entry))) {
        return;
      }
    }
    table.set(slot(trace.idLow, 0), entry);
  }

  /** Of several visits of one trace to this process, prefers one that is still open. */
  @Nullable LocalTrace find(long idHigh, long idLow) {
    LocalTrace found = null;
    for (int step = 0; step < NEIGHBOURS; step++) {
      WeakReference<LocalTrace> entry = table.get(slot(idLow, step));
      if (entry == null) {
        break;
      }
      LocalTrace trace = entry.get();
      if (trace != null && trace.idLow == idLow && trace.idHigh == idHigh) {
        if (!trace.hasRootEnded()) {
          return trace;
        }
        found = trace;
      }
    }
    return found;
  }

  private static int slot(long idLow, int step) {
    return (Long.hashCode(idLow) + step) & (SLOTS - 1);
  }
}
