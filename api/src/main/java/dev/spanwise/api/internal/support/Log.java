package dev.spanwise.api.internal.support;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Spanwise's own warnings, on the {@code dev.spanwise} logger. Logging never throws, and the
 * logging system is not loaded until there is something to say. A warning for which the heap or the
 * stack has no room does not count as given.
 */
public final class Log {
  /** For code that belongs to no engine. */
  public static final Log SHARED = new Log();

  private static final long REPEAT_AFTER_NANOS = SECONDS.toNanos(60);
  private static final int MAX_TOPICS = 256;
  private static final String CONTAINED =
      " failed; the application is not affected. This is logged once.";

  private static volatile boolean loggingIsLoaded;

  private final Map<String, Long> lastSaid = new ConcurrentHashMap<>();
  private volatile boolean silent;

  public Log() {}

  /** Turns warnings off. */
  public void silence() {
    silent = true;
  }

  public void warn(String message) {
    write(message, "", null);
  }

  public void warnOnce(String topic, String message) {
    if (claim(topic, Long.MAX_VALUE)) {
      write(message, "", null);
    }
  }

  /** Returns whether a minute has passed since this last returned true for the topic. */
  public boolean isDue(String topic) {
    return claim(topic, REPEAT_AFTER_NANOS);
  }

  /** Reports, once, that code which Spanwise called has failed. */
  public void contained(String action, Throwable fault) {
    if (claim(action, Long.MAX_VALUE)) {
      write(action, CONTAINED, fault);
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

  private boolean claim(String topic, long repeatAfterNanos) {
    try {
      Long last = lastSaid.get(topic);
      long now = System.nanoTime();
      if (last == null ? lastSaid.size() >= MAX_TOPICS : now - last < repeatAfterNanos) {
        return false;
      }
      requireRoom();
      return last == null
          ? lastSaid.putIfAbsent(topic, now) == null
          : lastSaid.replace(topic, last, now);
    } catch (Throwable noRoom) {
      return false;
    }
  }

  private static void requireRoom() {
    Headroom.requireHeapAndStack(loggingIsLoaded ? Headroom.HEAP_BYTES : Headroom.FIRST_USE_BYTES);
  }

  @SuppressWarnings("EmptyCatch") // there is nowhere left to report it
  private void write(String message, String ending, @Nullable Throwable fault) {
    if (silent) {
      return;
    }
    try {
      requireRoom();
      String line = Text.printable(message + ending);
      if (isJvmExiting()) {
        // Logging systems close in shutdown hooks of their own, and then drop lines in silence.
        System.err.println(
            "Spanwise: " + line + (fault == null ? "" : " " + Text.printable(fault.toString())));
      } else {
        System.getLogger("dev.spanwise").log(Level.WARNING, line, fault);
        loggingIsLoaded = true;
      }
    } catch (Throwable unloggable) {
    }
  }
}
