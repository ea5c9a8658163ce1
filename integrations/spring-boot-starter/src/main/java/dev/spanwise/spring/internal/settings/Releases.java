package dev.spanwise.spring.internal.settings;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.spring.internal.support.Contain;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Tells whether the frameworks beside the starter are releases that it supports. It goes by classes
 * and by versions that are built in: in a merged jar, the manifest has the application's version.
 *
 * <p>This runs on any Boot, so it uses nothing that Boot 2 lacks.
 */
public final class Releases {
  private static final Pattern VERSION = Pattern.compile("(\\d{1,4})\\.(\\d{1,3})");
  private static final @Nullable String UNSUPPORTED = findUnsupported("1.49");
  private static final @Nullable String UNSUPPORTED_IF_TRYING =
      UNSUPPORTED == null ? null : findUnsupported("1.0");

  private Releases() {}

  public static boolean areSupported() {
    return UNSUPPORTED == null;
  }

  /** As {@link #areSupported}, unless the application asks to try an old OpenTelemetry. */
  public static boolean areAccepted(Environment environment) {
    return UNSUPPORTED == null
        || (UNSUPPORTED_IF_TRYING == null && SpringSettings.triesOldApi(environment));
  }

  /** As {@link #areAccepted}, with a warning if not. */
  static boolean check(Environment environment) {
    if (UNSUPPORTED == null || areAccepted(environment)) {
      return true;
    }
    stepBack("The Spanwise starter is off", UNSUPPORTED);
    return false;
  }

  public static void stepBack(String consequence, String needs) {
    Log.SHARED.warnOnce(consequence, consequence + ", because it needs " + needs + ".");
  }

  public static boolean has(String type) {
    return Contain.get(
        "Looking for " + type,
        () -> ClassUtils.isPresent(type, Releases.class.getClassLoader()),
        false);
  }

  private static @Nullable String findUnsupported(String oldestOpenTelemetry) {
    String boot = SpringBootVersion.getVersion();
    if (isOutside(boot, "3.4", "5.0")) {
      return "Spring Boot 3.4 to 4.x, and this is " + boot;
    }
    if (!has("org.springframework.beans.factory.BeanFactoryInitializer")
        || !has("org.springframework.context.annotation.Fallback")) {
      return "Spring Framework 6.2 or later";
    }
    for (String part : new String[] {"api", "sdk/trace"}) {
      String version = openTelemetry(part);
      if (isOutside(version, oldestOpenTelemetry, "2.0")) {
        return "OpenTelemetry 1.49 to 1.x, and this is %s. Set the property opentelemetry.version"
            .formatted(version);
      }
    }
    return null;
  }

  /** A version that cannot be read gets the benefit of the doubt. */
  private static boolean isOutside(@Nullable String version, String oldest, String firstUnknown) {
    int rank = rank(version);
    return rank >= 0 && (rank < rank(oldest) || rank >= rank(firstUnknown));
  }

  private static int rank(@Nullable String version) {
    Matcher parts = VERSION.matcher(String.valueOf(version));
    return parts.lookingAt()
        ? Integer.parseInt(parts.group(1)) * 1000 + Integer.parseInt(parts.group(2))
        : -1;
  }

  private static @Nullable String openTelemetry(String part) {
    try (InputStream file =
        Releases.class.getResourceAsStream("/io/opentelemetry/" + part + "/version.properties")) {
      Properties properties = new Properties();
      if (file != null) {
        properties.load(file);
      }
      return properties.getProperty("sdk.version");
    } catch (IOException unreadable) {
      return null;
    }
  }
}
