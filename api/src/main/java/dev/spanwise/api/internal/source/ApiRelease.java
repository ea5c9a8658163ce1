package dev.spanwise.api.internal.source;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import io.opentelemetry.api.OpenTelemetry;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Says whether the application's {@code opentelemetry-api} is one that Spanwise supports. */
public final class ApiRelease {
  private static final int OLDEST_MINOR = 49;

  private ApiRelease() {}

  /** Warns once if it is not. A jar that does not tell its version is trusted. */
  public static boolean isSupported(Settings settings) {
    String version = version();
    if (version == null || !isTooOld(version) || settings.flag("SPANWISE_TRY_OLD_API", false)) {
      return true;
    }
    Log.SHARED.warnOnce(
        "old-api",
        "Spanwise needs opentelemetry-api 1."
            + OLDEST_MINOR
            + " or later, but found "
            + version
            + ". Nothing is traced.");
    return false;
  }

  private static boolean isTooOld(String version) {
    String[] numbers = version.split("\\.", -1);
    try {
      return numbers.length > 1
          && Integer.parseInt(numbers[0]) * 1000 + Integer.parseInt(numbers[1])
              < 1000 + OLDEST_MINOR;
    } catch (NumberFormatException unknown) {
      return false;
    }
  }

  private static @Nullable String version() {
    // The manifest is read already. It has this title unless the jar is merged or a named module.
    Package api = OpenTelemetry.class.getPackage();
    if ("all".equals(api.getImplementationTitle())) {
      return api.getImplementationVersion();
    }
    try (InputStream file = OpenTelemetry.class.getResourceAsStream("version.properties")) {
      Properties properties = new Properties();
      if (file != null) {
        properties.load(file);
      }
      return properties.getProperty("sdk.version");
    } catch (IOException | RuntimeException unreadable) {
      return null;
    }
  }
}
