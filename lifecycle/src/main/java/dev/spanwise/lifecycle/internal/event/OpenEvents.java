package dev.spanwise.lifecycle.internal.event;

import dev.spanwise.api.internal.support.ExitTasks;
import dev.spanwise.api.internal.support.Log;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The commands and workflows of one lifecycle that an exit would cut short. They are linked by
 * plain writes, so no error can leave the list half changed.
 */
public final class OpenEvents {
  /** Bounds what an adapter that never ends its events can hold. */
  private static final int MAX_OPEN = 100_000;

  /** An event's place in the list. Guarded by the list. */
  public abstract static class Place {
    private @Nullable Place older;
    private @Nullable Place newer;

    /** Ends the event as unfinished. */
    protected abstract void cutShort();
  }

  private final Runnable exitTask = this::cutShort;
  private @Nullable Place newest; // guarded by this
  private int size; // guarded by this
  private @Nullable Thread exitHook; // guarded by this

  /** Notes an event. An engine other than Spanwise's runs no exit tasks, so it needs a hook. */
  public synchronized void add(Place place, boolean needsHook) {
    if (size >= MAX_OPEN) {
      Log.SHARED.warnOnce(
          "open-events",
          "More than "
              + MAX_OPEN
              + " events are open; an exit would lose the spans of later ones.");
      return;
    }
    if (needsHook && exitHook == null) {
      Thread hook = new Thread(null, exitTask, "spanwise-lifecycle-exit", 0, false);
      changeHook(hook, true);
      exitHook = hook;
    }
    if (newest == null) {
      ExitTasks.add(exitTask);
    } else {
      newest.newer = place;
    }
    place.older = newest;
    newest = place;
    size++;
  }

  public synchronized void remove(Place place) {
    Place older = place.older;
    Place newer = place.newer;
    if (newer != null) {
      newer.older = older;
    } else if (newest == place) {
      newest = older;
    } else {
      return;
    }
    if (older != null) {
      older.newer = newer;
    }
    place.older = null;
    place.newer = null;
    if (--size == 0) {
      ExitTasks.remove(exitTask);
      if (exitHook != null) {
        changeHook(exitHook, false);
        exitHook = null;
      }
    }
  }

  public void cutShort() {
    List<Place> open = new ArrayList<>();
    synchronized (this) {
      // Latest first, so that a nested event ends before the one around it.
      for (Place place = newest; place != null; place = place.older) {
        open.add(place);
      }
    }
    open.forEach(Place::cutShort);
  }

  @SuppressWarnings("EmptyCatch") // the hooks are running, and can no longer be changed
  private static void changeHook(Thread hook, boolean add) {
    try {
      if (add) {
        Runtime.getRuntime().addShutdownHook(hook);
      } else {
        Runtime.getRuntime().removeShutdownHook(hook);
      }
    } catch (IllegalStateException | SecurityException exiting) {
    }
  }
}
