package dev.spanwise.lifecycle;

import dev.spanwise.api.internal.ExitTasks;
import dev.spanwise.api.internal.Log;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The commands and workflows of one lifecycle that an exit would cut short. */
final class OpenEvents {
  /** Bounds what an adapter that never ends its events can hold. */
  private static final int MAX_OPEN = 100_000;

  private final Set<Event> events = new LinkedHashSet<>(); // guarded by this
  private final Runnable exitTask = this::cutShort;

  private @Nullable Thread exitHook; // guarded by this

  /** Notes an event. An engine other than Spanwise's runs no exit tasks, so it needs a hook. */
  synchronized void add(Event event, boolean needsHook) {
    if (needsHook && exitHook == null) {
      Thread hook = new Thread(exitTask, "spanwise-lifecycle-exit");
      exitHook = hook;
      unlessExiting(() -> Runtime.getRuntime().addShutdownHook(hook));
    }
    if (events.size() >= MAX_OPEN) {
      Log.SHARED.warnOnce(
          "open-events",
          "More than "
              + MAX_OPEN
              + " events are open; an exit would lose the spans of later ones.");
    } else if (events.add(event) && events.size() == 1) {
      ExitTasks.add(exitTask);
    }
  }

  synchronized void remove(Event event) {
    if (events.remove(event) && events.isEmpty()) {
      ExitTasks.remove(exitTask);
      Thread hook = exitHook;
      exitHook = null;
      if (hook != null) {
        unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(hook));
      }
    }
  }

  void cutShort() {
    List<Event> open;
    synchronized (this) {
      open = new ArrayList<>(events);
    }
    // Latest first, so that a nested event ends before the one around it.
    Collections.reverse(open);
    open.forEach(Event::cutShort);
  }

  @SuppressWarnings("EmptyCatch") // the hooks are running, and can no longer be changed
  private static void unlessExiting(Runnable change) {
    try {
      change.run();
    } catch (IllegalStateException | SecurityException exiting) {
    }
  }
}
