package dev.spanwise.lifecycle;

import dev.spanwise.api.internal.ExitTasks;
import dev.spanwise.api.internal.Log;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The commands and workflows of one lifecycle that an exit would cut short. */
final class OpenEvents {
  /** Bounds what an adapter that never ends its events can hold. */
  private static final int MAX_OPEN = 100_000;

  private final Set<Event> events = new LinkedHashSet<>(); // guarded by this
  private final Runnable exitTask = this::cutShort;

  synchronized void add(Event event) {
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
}
