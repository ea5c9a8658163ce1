package dev.spanwise.api.internal.support;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says that a public method was given what it cannot use, in place of throwing. */
public final class BadArguments {
  public static final String IGNORED = "The call is ignored.";

  private static final String STRICT = "SPANWISE_STRICT_SETUP";

  private BadArguments() {}

  /** Returns whether there is no work to run, which is logged once for each method. */
  public static boolean lacksWork(@Nullable Object work, String method) {
    if (work == null) {
      Log.SHARED.warnOnce(method, method + " was given null as its work. Nothing is run.");
    }
    return work == null;
  }

  /**
   * Returns whether an argument of a method that sets tracing up is null, and so is ignored.
   *
   * @throws NullPointerException in its place, if set-up is strict
   */
  public static boolean isMissing(@Nullable Object argument, String method, String accepted) {
    if (argument == null) {
      reject(Settings.installed(), method, null, accepted, IGNORED);
    }
    return argument == null;
  }

  /** Returns a name unless it is blank. Strict set-up throws for that, null included. */
  public static String nameOr(String fallback, @Nullable String name, String method) {
    if (name != null && !name.isBlank()) {
      return name;
    }
    String accepted = "a name that is not blank";
    reject(Settings.installed(), method, "", accepted, "Using \"" + fallback + "\".");
    return fallback;
  }

  /** Warns of a bad argument, or throws if the settings make set-up strict. */
  public static void reject(
      Settings settings, String method, @Nullable String given, String accepted, String outcome) {
    String shown = given == null ? "null" : '"' + Text.cut(given, 200) + '"';
    String problem = " was given " + shown + ". Accepted: " + accepted + ".";
    if (settings.flag(STRICT, false)) {
      throw given == null
          ? new NullPointerException(method + problem)
          : new IllegalArgumentException(method + problem);
    }
    settings.warn(method, problem + " " + outcome);
  }

  /** Returns a copy with names and values as text or null, or null if there is no reading it. */
  public static @Nullable Map<String, String> copyOf(@Nullable Map<?, ?> settings) {
    if (settings == null) {
      return null;
    }
    Map<String, String> copy = new LinkedHashMap<>();
    try {
      for (Map.Entry<?, ?> entry : settings.entrySet()) {
        copy.put(Objects.toString(entry.getKey(), null), Objects.toString(entry.getValue(), null));
      }
      return copy;
    } catch (RuntimeException unreadable) {
      return null;
    }
  }
}
