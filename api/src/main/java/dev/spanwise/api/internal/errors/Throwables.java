package dev.spanwise.api.internal.errors;

import dev.spanwise.api.internal.support.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an exception whose own methods may throw, overflow the stack or lead in circles. */
public final class Throwables {
  /** A longer chain keeps its outer part and its root cause. */
  public static final int MAX_CHAIN = 32;

  static final int MAX_LINKED = 1024;
  private static final int MAX_FOLLOWED = 1 << 17;

  private Throwables() {}

  /**
   * Returns the canonical name, which a local, anonymous or hidden class lacks, or else the name.
   */
  public static String typeOf(Throwable thrown) {
    Class<?> type = thrown.getClass();
    try {
      return Objects.requireNonNullElse(type.getCanonicalName(), type.getName());
    } catch (LinkageError outerClassIsMissing) {
      return type.getName();
    }
  }

  public static @Nullable String messageOf(Throwable thrown) {
    try {
      return thrown.getMessage();
    } catch (Throwable fault) {
      unreadable(thrown, fault);
      return null;
    }
  }

  /** Returns the message, or the notice if there is one to take its place. */
  public static @Nullable String messageOf(Throwable thrown, @Nullable String notice) {
    String message = messageOf(thrown);
    return message == null || notice == null ? message : notice;
  }

  public static @Nullable Throwable causeOf(Throwable thrown) {
    try {
      return thrown.getCause();
    } catch (Throwable fault) {
      unreadable(thrown, fault);
      return null;
    }
  }

  /** Returns the frames from callee to caller. */
  public static List<StackTraceElement> framesOf(Throwable thrown) {
    try {
      return Arrays.stream(thrown.getStackTrace()).filter(Objects::nonNull).toList();
    } catch (Throwable fault) {
      unreadable(thrown, fault);
      return List.of();
    }
  }

  /** Returns how many of the outermost callers two stacks have in common. */
  public static int sharedFrames(List<StackTraceElement> one, List<StackTraceElement> other) {
    int shared = 0;
    while (shared < Math.min(one.size(), other.size())
        && one.get(one.size() - 1 - shared).equals(other.get(other.size() - 1 - shared))) {
      shared++;
    }
    return shared;
  }

  /** Returns the exception and its causes, outermost first, {@link #MAX_CHAIN} at most. */
  public static List<Throwable> chainOf(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    Set<Throwable> seen = identitySet();
    Throwable link = thrown;
    while (link != null && seen.size() < MAX_FOLLOWED && seen.add(link)) {
      Throwable cause = causeOf(link);
      if (chain.size() < MAX_CHAIN) {
        chain.add(link);
      } else if (cause == causeOf(link)) {
        chain.set(MAX_CHAIN - 1, link);
      } else {
        break; // a chain that makes a new cause for each call has no root
      }
      link = cause;
    }
    return chain;
  }

  /** Returns the exception with all its causes and suppressed ones, {@link #MAX_LINKED} at most. */
  static List<Throwable> linkedTo(Throwable thrown) {
    List<Throwable> linked = new ArrayList<>(List.of(thrown));
    Set<Throwable> seen = identitySet();
    seen.add(thrown);
    for (int i = 0; i < linked.size(); i++) {
      List<@Nullable Throwable> next = new ArrayList<>();
      next.add(causeOf(linked.get(i)));
      Collections.addAll(next, linked.get(i).getSuppressed());
      for (Throwable link : next) {
        if (link != null && linked.size() < MAX_LINKED && seen.add(link)) {
          linked.add(link);
        }
      }
    }
    return linked;
  }

  static Set<Throwable> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }

  /** Names the fault only by its class: it may be as hard to print as the exception. */
  static void unreadable(Throwable thrown, Throwable fault) {
    Log.SHARED.warnOnce(
        "Reading an exception",
        "Reading an exception failed; the application is not affected. A method of "
            + thrown.getClass().getName()
            + " threw "
            + fault.getClass().getName()
            + ". This is logged once.");
  }
}
