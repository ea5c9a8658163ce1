package dev.spanwise.api.internal.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads settings as people type them: from code, then system properties, then the environment.
 * Names ignore case and treat {@code _}, {@code -} and {@code .} alike. A value that is blank
 * counts as unset, and so does a bad one, after a warning. A choice, number or time that is unset
 * is taken from its {@linkplain #generalTwin general twin}.
 */
public final class Settings {
  private static volatile @Nullable Settings installed;

  private record Entry(String typedName, String value) {}

  private final Map<String, Entry> entries = new TreeMap<>();
  private final Set<String> blank = new HashSet<>();
  private final Map<String, String> environment;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private final Log log;

  public Settings(
      Map<String, String> environment, Map<?, ?> properties, Map<String, String> code, Log log) {
    this.environment = environment;
    this.log = log;
    take(environment);
    take(properties);
    take(code);
  }

  /** Returns the settings of the running engine, or else of the process. */
  public static Settings installed() {
    Settings engines = installed;
    return engines != null
        ? engines
        : new Settings(System.getenv(), System.getProperties(), Map.of(), Log.SHARED);
  }

  public static void install(@Nullable Settings settings) {
    installed = settings;
  }

  private void take(Map<?, ?> source) {
    for (Map.Entry<?, ?> entry : source.entrySet()) {
      if (entry.getKey() instanceof String typed && entry.getValue() instanceof String value) {
        String name = canonical(typed);
        boolean ours =
            name.startsWith("OTEL_") || name.startsWith("SPANWISE_") || name.startsWith("SENTRY_");
        if (ours && clean(value).isEmpty()) {
          blank.add(name);
        } else if (ours) {
          entries.put(name, new Entry(clean(typed), clean(value)));
        }
      }
    }
  }

  /** Returns a name as the variable is spelled. */
  public static String canonical(String name) {
    return clean(name).toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  /** Returns the more general setting that applies where this one is unset, if there is one. */
  public static @Nullable String generalTwin(String name) {
    String variable = canonical(name);
    if (variable.startsWith("OTEL_EXPORTER_OTLP_TRACES_")) {
      return variable.replace("_TRACES_", "_");
    }
    int limit = variable.indexOf("_ATTRIBUTE_", "OTEL_".length());
    return variable.startsWith("OTEL_") && variable.endsWith("_LIMIT") && limit > 0
        ? "OTEL" + variable.substring(limit)
        : null;
  }

  /** Takes off the space, byte-order marks and quotes that files and copying leave around text. */
  public static String clean(String text) {
    String bare = trim(text);
    char quote = bare.length() < 2 ? ' ' : bare.charAt(0);
    return (quote == '"' || quote == '\'') && bare.indexOf(quote, 1) == bare.length() - 1
        ? trim(bare.substring(1, bare.length() - 1))
        : bare;
  }

  private static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B;
  }

  /** Returns the names that are set, as variables are spelled. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** Returns a variable of the environment that is not Spanwise's own, such as a proxy's. */
  public @Nullable String variable(String name) {
    String value = clean(environment.getOrDefault(name, ""));
    return value.isEmpty() ? null : value;
  }

  public @Nullable String text(String name) {
    Entry entry = entries.get(canonical(name));
    return entry == null ? null : entry.value();
  }

  /** Returns whether the name was given at all, for the few whose owner gives blank a meaning. */
  public boolean isGiven(String name) {
    return text(name) != null || blank.contains(canonical(name));
  }

  /** Returns the items between commas, without the empty ones. */
  public List<String> list(String name) {
    List<String> items = new ArrayList<>();
    String text = text(name);
    for (String item : (text == null ? "" : text).split(",", -1)) {
      if (!clean(item).isEmpty()) {
        items.add(clean(item));
      }
    }
    return items;
  }

  /** Returns one of the choices, which are in lower case. */
  public String choice(String name, String fallback, String... choices) {
    String text = text(name);
    if (text != null && List.of(choices).contains(text.toLowerCase(Locale.ROOT))) {
      return text.toLowerCase(Locale.ROOT);
    } else if (text != null) {
      reject(name, String.join(", ", choices), fallback);
    }
    String twin = generalTwin(name);
    return twin == null ? fallback : choice(twin, fallback, choices);
  }

  public boolean flag(String name, boolean fallback) {
    return choice(name, Boolean.toString(fallback), "true", "false").equals("true");
  }

  public int integer(String name, int least, int fallback) {
    String text = text(name);
    double number = text == null ? Double.NaN : number(text);
    if (number >= least && number == Math.rint(number)) {
      return (int) number;
    } else if (text != null) {
      reject(name, "a whole number from " + least + " up", null);
    }
    String twin = generalTwin(name);
    return twin == null ? fallback : integer(twin, least, fallback);
  }

  /** Returns a number from 0 to 1, or NaN if there is none. */
  public double ratio(String name, String fallbackInWords) {
    String text = text(name);
    double ratio = text == null ? Double.NaN : number(text);
    if (text != null && !(ratio <= 1)) {
      reject(name, "a number from 0 to 1 with a decimal point, such as 0.25", fallbackInWords);
      return Double.NaN;
    }
    return ratio;
  }

  /** Returns nanoseconds. A number without a unit is milliseconds. */
  public long duration(String name, long fallbackNanos) {
    String[] units = {"", "ns", "us", "ms", "s", "m", "h", "d"};
    double[] nanos = {1e6, 1, 1e3, 1e6, 1e9, 6e10, 3.6e12, 8.64e13};
    double amount = amount(name, units, nanos, "milliseconds, or a time such as 200ms or 2s");
    if (!Double.isNaN(amount)) {
      return Math.min(Math.round(amount), Times.NO_LIMIT_NANOS);
    }
    String twin = generalTwin(name);
    return twin == null ? fallbackNanos : duration(twin, fallbackNanos);
  }

  /** As {@link #duration}, where zero means no limit. */
  public long timeout(String name, long fallbackNanos) {
    long nanos = duration(name, fallbackNanos);
    return nanos == 0 ? Times.NO_LIMIT_NANOS : nanos;
  }

  /** Returns bytes, within the bounds. */
  public int size(String name, int least, int most, int fallback) {
    String[] units = {"", "b", "k", "kb", "kib", "m", "mb", "mib", "g", "gb", "gib"};
    double[] bytes = {1, 1, 0x1p10, 0x1p10, 0x1p10, 0x1p20, 0x1p20, 0x1p20, 0x1p30, 0x1p30, 0x1p30};
    String accepted = "a size from " + (least >> 10) + "kB to " + (most >> 20) + "MB, such as 32MB";
    double amount = amount(name, units, bytes, accepted);
    if (amount < least || amount > most) {
      reject(name, accepted, null);
    }
    return amount >= least && amount <= most ? (int) amount : fallback;
  }

  private double amount(String name, String[] units, double[] factors, String accepted) {
    String text = text(name);
    if (text == null) {
      return Double.NaN;
    }
    int unitAt = text.length();
    while (unitAt > 0 && Character.isLetter(text.charAt(unitAt - 1))) {
      unitAt--;
    }
    int unit = List.of(units).indexOf(text.substring(unitAt).toLowerCase(Locale.ROOT));
    double amount = unit < 0 ? Double.NaN : number(trim(text.substring(0, unitAt))) * factors[unit];
    if (Double.isNaN(amount)) {
      reject(name, accepted, null);
    }
    return amount;
  }

  /** Returns a decimal number that is not negative, or NaN. Java's other literals are refused. */
  private static double number(String text) {
    for (int i = 0; i < text.length(); i++) {
      if ("0123456789.eE+-".indexOf(text.charAt(i)) < 0) {
        return Double.NaN;
      }
    }
    try {
      double number = Double.parseDouble(text);
      return number >= 0 ? number : Double.NaN;
    } catch (NumberFormatException malformed) {
      return Double.NaN;
    }
  }

  /** Warns of a bad value, showing it. */
  public void reject(String name, String accepted, @Nullable String fallback) {
    warn(
        name,
        "=\""
            + Text.cut(String.valueOf(text(name)), 200)
            + "\" is not valid. Accepted: "
            + accepted
            + ". "
            + instead(
                name,
                fallback == null ? "Using the default." : "Using the default, " + fallback + "."));
  }

  /**
   * Returns a sentence on what takes the place of a bad value: its general twin, if that is set.
   */
  public String instead(String name, String otherwise) {
    String twin = generalTwin(name);
    return twin != null && text(twin) != null ? "Using " + twin + "." : otherwise;
  }

  /** Warns once, beginning with the setting's name as it was typed. */
  public void warn(String name, String rest) {
    Entry entry = entries.get(canonical(name));
    String message = (entry == null ? name : entry.typedName()) + rest;
    // An engine's own log must keep its few topics for losses; the shared one outlives this object.
    if (log == Log.SHARED) {
      log.warnOnce(message, message);
    } else if (warned.add(message)) {
      log.warn(message);
    }
  }
}
