package dev.spanwise.ai;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The typed spans above one. Work that starts its own next round makes a chain without end, so a
 * span that a child has outlived lets go of its ended ancestors, and keeps only their ids.
 */
final class Ancestry {
  final @Nullable String parentId;
  final @Nullable String nonInternalId;
  final @Nullable String exportedId;

  private volatile @Nullable TypedSpan<?> nearest;
  private volatile @Nullable WeakReference<TypedSpan<?>> releasedParent;

  Ancestry(@Nullable TypedSpan<?> parent) {
    nearest = parent;
    parentId = parent == null ? null : parent.getId();
    nonInternalId =
        parent != null && parent.isInternal() ? parent.ancestry.nonInternalId : parentId;
    exportedId = parent != null && parent.isHidden() ? parent.ancestry.exportedId : parentId;
    noteOutliving();
  }

  @Nullable TypedSpan<?> parent() {
    TypedSpan<?> held = nearest;
    WeakReference<TypedSpan<?>> released = releasedParent;
    return released == null ? held : released.get();
  }

  /** Returns the next span upwards, on a way that misses none that is still open. */
  @Nullable TypedSpan<?> nearest() {
    return nearest;
  }

  /** Called as the span starts and ends, to see whether its parent has ended before it. */
  void noteOutliving() {
    TypedSpan<?> parent = nearest;
    if (parent != null && parent.plain.hasEnded()) {
      parent.ancestry.releaseEnded();
    }
  }

  private void releaseEnded() {
    TypedSpan<?> held = nearest;
    TypedSpan<?> open = held;
    while (open != null && open.plain.hasEnded()) {
      open = open.ancestry.nearest;
    }
    if (open != held) {
      if (releasedParent == null) {
        releasedParent = new WeakReference<>(held);
      }
      nearest = open;
    }
  }
}
