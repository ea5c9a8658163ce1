package dev.spanwise.api.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Spanwise's own warnings, on the {@code dev.spanwise} logger. Logging never throws, and the
 * logging system is not loaded until there is something to say.
 */
public final class Log {
  /** For code that belongs to no engine. */
  public static final Log SHARED = new Log();

  private static final long REPEAT_AFTER_NANOS = SECONDS.toNanos(60);
  private static final int MAX_TOPICS = 256;

  private final Map<String, Long> lastSaid = new ConcurrentHashMap<>();
  private volatile boolean silent;

  public Log() {}

  /** Turns warnings off. */
  public void silence() {
    silent = true;
  }

  public void warn(String message) {
    write(message, null);
  }

  public void warnOnce(String topic, String message) {
    if (isNew(topic)) {
      write(message, null);
    }
  }

  /** Returns whether a minute has passed since this last returned true for the topic. */
  public boolean isDue(String topic) {
    if (isNew(topic)) {
      return true;
    }
    Long last = lastSaid.get(topic);
    long now = System.nanoTime();
    return last != null && now - last >= REPEAT_AFTER_NANOS && lastSaid.replace(topic, last, now);
  }

  /** Reports, once, that code which Spanwise called has failed. */
  public void contained(String action, Throwable fault) {
    if (isNew(action)) {
      write(action + " failed; the application is not affected. This is logged once.", fault);
    }
  }

  /** Returns whether the JVM has begun to run its shutdown hooks. */
  public static boolean isJvmExiting() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException | SecurityException refused) {
      return refused instanceof IllegalStateException;
    }
  }

  private boolean isNew(String topic) {
    return !lastSaid.containsKey(topic)
        && lastSaid.size() < MAX_TOPICS
        && lastSaid.putIfAbsent(topic, System.nanoTime()) == null;
  }

  @SuppressWarnings("EmptyCatch") // there is nowhere left to report it
  private void write(String message, @Nullable Throwable fault) {
    if (silent) {
      return;
    }
    try {
      String line = Text.printable(message);
      if (isJvmExiting()) {
        // Logging systems close in shutdown hooks of their own, and then drop lines in silence.
        System.err.println(
            "Spanwise: " + line + (fault == null ? "" : " " + Text.printable(fault.toString())));
      } else {
        System.getLogger("dev.spanwise").log(Level.WARNING, line, fault);
      }
    } catch (Throwable unloggable) {
    }
  }
}
