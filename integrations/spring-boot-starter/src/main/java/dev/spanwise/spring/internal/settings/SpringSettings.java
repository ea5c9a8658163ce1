package dev.spanwise.spring.internal.settings;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;

/** Collects the tracing settings from Spring's environment, in each spelling that Boot accepts. */
public final class SpringSettings {
  private static final Pattern OURS = Pattern.compile("(?i)(otel|spanwise|sentry)[._].+");
  private static final Pattern ELEMENT = Pattern.compile("(.+)\\[\\d+]");
  private static final Pattern MAP_ENTRY =
      Pattern.compile(
          "(otel\\.resource\\.attributes|otel\\.exporter\\.otlp(?:\\.traces)?\\.headers)"
              + "(?:\\.\\[?|\\[)(.+?)]?");

  private static final String EMPTY_MEANS_NONE = "sentry.trace.propagation.targets";

  /** Byte-order marks and no-break spaces, also as Boot's Latin-1 reading of a file leaves them. */
  private static final Pattern INVISIBLE = Pattern.compile("\\x{FEFF}|\\xEF\\xBB\\xBF|\\xC2?\\xA0");

  private SpringSettings() {}

  /**
   * Returns the settings by their dotted, lower-case names. Lists and maps are joined by commas.
   */
  public static Map<String, String> of(ConfigurableEnvironment environment) {
    Map<String, String> settings = new LinkedHashMap<>();
    Map<String, Map<String, String>> maps = new LinkedHashMap<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> enumerable) {
        read(enumerable, environment, maps).forEach(settings::putIfAbsent);
      }
    }
    // Of two pairs with one key the later counts, so a variable beats a file's single entry.
    maps.forEach(
        (name, pairs) ->
            settings.merge(
                name, String.join(",", pairs.values()), (whole, own) -> own + "," + whole));
    return settings;
  }

  /** As {@link #of}, for reading by type. */
  public static Settings settings(ConfigurableEnvironment environment) {
    return new Settings(Map.of(), Map.of(), of(environment), Log.SHARED);
  }

  private static Map<String, String> read(
      EnumerablePropertySource<?> source,
      Environment environment,
      Map<String, Map<String, String>> maps) {
    Map<String, String> found = new LinkedHashMap<>();
    for (String typed : source.getPropertyNames()) {
      String name = INVISIBLE.matcher(typed).replaceAll("");
      String value =
          OURS.matcher(name).matches()
              ? resolved(name, () -> valueIn(source, typed, environment))
              : null;
      if (value == null) {
        continue;
      }
      Matcher element = ELEMENT.matcher(name);
      Matcher entry = MAP_ENTRY.matcher(name);
      if (element.matches()) {
        found.merge(canonical(element.group(1)), value, (first, next) -> first + "," + next);
      } else if (entry.matches()) {
        maps.computeIfAbsent(entry.group(1), unused -> new LinkedHashMap<>())
            .putIfAbsent(entry.group(2), pair(entry.group(2), value));
      } else if (!value.isBlank() || canonical(name).equals(EMPTY_MEANS_NONE)) {
        found.put(canonical(name), value);
      }
    }
    return found;
  }

  private static @Nullable String valueIn(
      PropertySource<?> source, String name, Environment environment) {
    Object raw = source.getProperty(name);
    return raw == null ? null : environment.resolvePlaceholders(raw.toString());
  }

  /**
   * Spring throws for a placeholder that refers to itself, and at times for one without a value.
   */
  private static @Nullable String resolved(String name, Supplier<@Nullable String> read) {
    try {
      return read.get();
    } catch (RuntimeException unresolved) {
      Log.SHARED.warnOnce(
          name, name + " has a placeholder that cannot be resolved. Using the default.");
      return null;
    }
  }

  /** Returns an item of a list of pairs, in the form of {@code OTEL_RESOURCE_ATTRIBUTES}. */
  static String pair(String key, String value) {
    return key + "=" + value.strip().replace("%", "%25").replace(",", "%2C");
  }

  private static String canonical(String name) {
    return name.replaceAll("(?<=[a-z])(?=[A-Z])", ".")
        .replace('_', '.')
        .replace('-', '.')
        .toLowerCase(Locale.ROOT);
  }

  /** Returns whether {@code spanwise.enabled} leaves the starter on. */
  static boolean isEnabled(Environment environment) {
    return settingsWith("spanwise.enabled", environment).flag("spanwise.enabled", true);
  }

  static boolean triesOldApi(Environment environment) {
    return settingsWith("spanwise.try.old.api", environment).flag("spanwise.try.old.api", false);
  }

  /** Returns whether Boot's and Micrometer's own tracing settings count. */
  public static boolean followsBoot(Environment environment) {
    return settingsWith("spanwise.boot.settings", environment).flag("spanwise.boot.settings", true);
  }

  private static Settings settingsWith(String name, Environment environment) {
    String value = resolved(name, () -> environment.getProperty(name));
    return new Settings(
        Map.of(), Map.of(), value == null ? Map.of() : Map.of(name, value), Log.SHARED);
  }
}
