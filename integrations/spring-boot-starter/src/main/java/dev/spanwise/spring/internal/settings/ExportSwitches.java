package dev.spanwise.spring.internal.settings;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Boot's switches for export, under the names of both its lines. That of one exporter beats the
 * general one.
 *
 * @param offForTests Boot's test support has turned the general switch off, and the application has
 *     not. A test that sets up an exporter or an endpoint still wants its spans.
 */
public record ExportSwitches(boolean general, boolean otlp, boolean zipkin, boolean offForTests) {
  public static final List<String> GENERAL =
      List.of("management.tracing.export.enabled", "management.tracing.enabled");

  public static ExportSwitches of(ConfigurableEnvironment environment) {
    BootProperties boot = BootProperties.ofTracing(environment);
    boolean inTest = environment.getPropertySources().contains("Inlined Test Properties");
    BootProperties own =
        BootProperties.ofTracing(environment, source -> !(inTest && source.equals("test")));
    String[] names = GENERAL.toArray(String[]::new);
    boolean general = or(own.flag(names), true);
    return new ExportSwitches(
        general,
        or(switchOf("otlp", boot), general),
        or(switchOf("zipkin", boot), general),
        general && !or(boot.flag(names), true));
  }

  private static @Nullable Boolean switchOf(String exporter, BootProperties boot) {
    return boot.flag(
        "management.tracing.export." + exporter + ".enabled",
        "management." + exporter + ".tracing.export.enabled");
  }

  private static boolean or(@Nullable Boolean given, boolean fallback) {
    return Objects.requireNonNullElse(given, fallback);
  }

  /** Each line of Boot knows only its own names, and may have made an exporter that is off. */
  public boolean allowBoots(String exporterBean) {
    String name = exporterBean.toLowerCase(Locale.ROOT);
    if (name.contains("otlp")) {
      return otlp;
    }
    return name.contains("zipkin") ? zipkin : general;
  }
}
