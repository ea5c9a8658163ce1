package dev.spanwise.spring.internal.settings;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Text;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/**
 * Reads Boot's own properties as Boot binds them. One that is bad, or has a placeholder without a
 * value, counts as unset after a warning. Of several names the first that is set counts.
 */
public final class BootProperties {
  /** Boot's copy of the OTEL_ variables, which the engine reads itself. */
  private static final String MAPPED_VARIABLES = "openTelemetryEnvironmentVariables";

  private final Binder binder;

  private BootProperties(ConfigurableEnvironment environment, Predicate<String> readsSource) {
    List<PropertySource<?>> sources =
        environment.getPropertySources().stream()
            .filter(source -> !source.getName().equals(MAPPED_VARIABLES))
            .filter(source -> readsSource.test(source.getName()))
            .toList();
    binder =
        new Binder(
            ConfigurationPropertySources.from(sources),
            new PropertySourcesPlaceholdersResolver(environment));
  }

  public static BootProperties of(ConfigurableEnvironment environment) {
    return new BootProperties(environment, source -> true);
  }

  /** Returns properties that are all unset if the application has us ignore Boot's tracing. */
  public static BootProperties ofTracing(ConfigurableEnvironment environment) {
    return ofTracing(environment, source -> true);
  }

  static BootProperties ofTracing(
      ConfigurableEnvironment environment, Predicate<String> readsSource) {
    return new BootProperties(
        environment, SpringSettings.followsBoot(environment) ? readsSource : source -> false);
  }

  public @Nullable String text(String... names) {
    for (String name : names) {
      String text = first(Bindable.of(String.class), "text", name);
      if (text != null && !text.isBlank() && isResolved(name, text)) {
        return text.strip();
      }
    }
    return null;
  }

  /** Unlike {@link #text}, takes an empty value as it stands. */
  public String textOr(String name, String fallback) {
    String text = first(Bindable.of(String.class), "text", name);
    return text != null && isResolved(name, text) ? text : fallback;
  }

  public @Nullable Boolean flag(String... names) {
    return first(Bindable.of(Boolean.class), "true, false", names);
  }

  /** Reads a value of a map as {@link #flag} would. */
  static @Nullable Boolean flagIn(String name, String text) {
    try {
      return ApplicationConversionService.getSharedInstance().convert(text, Boolean.class);
    } catch (RuntimeException bad) {
      warn(name, notValid(text, "true, false"));
      return null;
    }
  }

  @Nullable Integer number(String... names) {
    return first(Bindable.of(Integer.class), "a whole number", names);
  }

  @Nullable Double ratio(String name) {
    return first(Bindable.of(Double.class), "a number from 0 to 1", name);
  }

  @Nullable Duration duration(String... names) {
    return first(Bindable.of(Duration.class), "a time such as 200ms or 2s", names);
  }

  <E extends Enum<E>> @Nullable E choice(Class<E> type, String... names) {
    return first(Bindable.of(type), List.of(type.getEnumConstants()).toString(), names);
  }

  public <E extends Enum<E>> @Nullable List<E> choices(Class<E> type, String name) {
    return first(Bindable.listOf(type), "a list of " + List.of(type.getEnumConstants()), name);
  }

  List<String> list(String name) {
    List<String> items = first(Bindable.listOf(String.class), "a list", name);
    return items == null
        ? List.of()
        : items.stream().filter(item -> !item.isBlank() && isResolved(name, item)).toList();
  }

  /** Joins the entries under all the names. */
  Map<String, String> map(String... names) {
    Map<String, String> all = new LinkedHashMap<>();
    for (String name : names) {
      Map<String, String> entries = first(Bindable.mapOf(String.class, String.class), null, name);
      if (entries != null) {
        entries.entrySet().stream()
            .filter(entry -> isResolved(name + "." + entry.getKey(), entry.getValue()))
            .forEach(entry -> all.putIfAbsent(entry.getKey(), entry.getValue()));
      }
    }
    return all;
  }

  /** Without the accepted forms the value is not shown either, since it may be a header's. */
  private <T> @Nullable T first(Bindable<T> type, @Nullable String accepted, String... names) {
    for (String name : names) {
      try {
        T value = binder.bind(name, type).orElse(null);
        if (value != null) {
          return value;
        }
      } catch (RuntimeException bad) {
        Object typed =
            bad instanceof BindException failure && failure.getProperty() != null
                ? failure.getProperty().getValue()
                : null;
        warn(
            name,
            accepted == null || typed == null
                ? " cannot be read"
                : notValid(typed.toString(), accepted));
      }
    }
    return null;
  }

  private static String notValid(String typed, String accepted) {
    return "=\"%s\" is not valid. Accepted: %s".formatted(Text.cut(typed, 200), accepted);
  }

  private static boolean isResolved(String name, String value) {
    if (value.contains("${")) {
      warn(name, " has a placeholder without a value");
      return false;
    }
    return true;
  }

  public static void warn(String name, String problem) {
    Log.SHARED.warnOnce(name + problem, name + problem + ". Spanwise goes on without it.");
  }
}
