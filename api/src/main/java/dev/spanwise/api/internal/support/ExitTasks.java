package dev.spanwise.api.internal.support;

import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** What other modules must do as the JVM exits, before an engine's last flush. */
public final class ExitTasks {
  private static final Set<Runnable> TASKS = new CopyOnWriteArraySet<>();

  private ExitTasks() {}

  /** The task may run more than once, and on any thread. */
  public static void add(Runnable task) {
    TASKS.add(task);
  }

  public static void remove(Runnable task) {
    TASKS.remove(task);
  }

  public static void runAll() {
    for (Runnable task : TASKS) {
      try {
        task.run();
      } catch (Throwable fault) {
        Log.SHARED.contained("Ending open spans at exit", fault);
      }
    }
  }
}
