package dev.spanwise.spring.internal.support;

import dev.spanwise.api.internal.support.Log;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the starter's own work on the application's path. A release of a framework that we do not
 * know, or a bean that is a mock, then costs a detail of tracing and one warning.
 */
public final class Contain {
  private Contain() {}

  public static void run(String action, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | LinkageError | VirtualMachineError fault) {
      Log.SHARED.contained(action, fault);
    }
  }

  public static <T extends @Nullable Object> T get(String action, Supplier<T> work, T fallback) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | VirtualMachineError fault) {
      Log.SHARED.contained(action, fault);
      return fallback;
    }
  }
}
