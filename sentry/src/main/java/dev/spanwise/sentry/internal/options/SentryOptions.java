package dev.spanwise.sentry.internal.options;

import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.api.internal.values.FlatAttributes;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The {@code SENTRY_*} settings, with what the resource gives in place of missing ones. */
public final class SentryOptions {

  /** As much as Sentry takes of a name. */
  public static final int MAX_LABEL_LENGTH = 200;

  private static final String DSN = "SENTRY_DSN";
  private static final String RELEASE = "SENTRY_RELEASE";
  private static final String ENVIRONMENT = "SENTRY_ENVIRONMENT";

  public final Dsn dsn;
  public final Object[] resource;
  public final @Nullable String release;
  public final String environment;
  public final @Nullable String serverName;
  public final @Nullable String orgId;
  public final boolean strictContinuation;
  public final boolean sendsClientReports;
  public final double errorRate;
  public final PropagationTargets targets;
  public final List<String> inAppIncludes;
  public final List<String> inAppExcludes;

  public SentryOptions(Dsn dsn, Settings settings, Object[] resource) {
    this.dsn = dsn;
    this.resource = resource;
    release = readRelease(settings);
    environment = readEnvironment(settings);
    serverName =
        first(
            settings.text("SENTRY_SERVERNAME"),
            settings.text("SENTRY_SERVER_NAME"),
            fromResource("host.name"),
            settings.variable("HOSTNAME"));
    orgId = first(orgId(settings), dsn.orgId);
    strictContinuation = flag(settings, "SENTRY_ENABLE_STRICT_TRACE_CONTINUATION", false);
    sendsClientReports = flag(settings, "SENTRY_SEND_CLIENT_REPORTS", true);
    double rate = settings.ratio("SENTRY_SAMPLE_RATE", "1.0");
    boolean sendsErrors = flag(settings, "SPANWISE_SENTRY_ERRORS", true, true);
    errorRate = !sendsErrors ? 0 : Double.isNaN(rate) ? 1 : rate;
    targets = PropagationTargets.read(settings);
    inAppIncludes = settings.list("SENTRY_IN_APP_INCLUDES");
    inAppExcludes = settings.list("SENTRY_IN_APP_EXCLUDES");
  }

  /** Returns null if Sentry is not to be used. */
  public static @Nullable Dsn readDsn(Settings settings) {
    String text = settings.text(DSN);
    if (text == null || !flag(settings, "SENTRY_ENABLED", true)) {
      return null;
    }
    try {
      return Dsn.parse(text);
    } catch (IllegalArgumentException malformed) {
      settings.warn(
          DSN,
          " is not valid: "
              + malformed.getMessage()
              + ". Accepted: https://KEY@HOST/PROJECT, from the project's Client Keys page."
              + " Nothing is sent to Sentry.");
      return null;
    }
  }

  /**
   * Sentry's SDK reads any word that it does not know as off, and so no such word turns this on.
   */
  private static boolean flag(Settings settings, String name, boolean unset) {
    return flag(settings, name, unset, false);
  }

  private static boolean flag(Settings settings, String name, boolean unset, boolean invalid) {
    String text = settings.text(name);
    if (text == null) {
      return unset;
    }
    String word = text.toLowerCase(Locale.ROOT);
    boolean on = List.of("true", "1", "yes", "on").contains(word);
    if (!on && !List.of("false", "0", "no", "off").contains(word)) {
      settings.warn(
          name,
          "=\""
              + Text.cut(text, 200)
              + "\" is not valid. Accepted: true, false. Taking it as "
              + invalid
              + ".");
      return invalid;
    }
    return on;
  }

  private @Nullable String readRelease(Settings settings) {
    String given = Label.RELEASE.given(RELEASE, settings.text(RELEASE), settings);
    String version = fromResource("service.version");
    return given != null || version == null
        ? given
        : Label.releaseOf(requireNonNullElse(serviceName(), "service"), version);
  }

  private String readEnvironment(Settings settings) {
    String found = Label.ENVIRONMENT.given(ENVIRONMENT, settings.text(ENVIRONMENT), settings);
    for (String key : List.of("deployment.environment.name", "deployment.environment")) {
      found = found != null ? found : Label.ENVIRONMENT.given(key, fromResource(key), settings);
    }
    return requireNonNullElse(found, "production");
  }

  private static @Nullable String orgId(Settings settings) {
    String text = settings.text("SENTRY_ORG_ID");
    if (text != null && !text.matches("\\d{1,20}")) {
      settings.reject("SENTRY_ORG_ID", "the organisation's number", "the one in the DSN");
      return null;
    }
    return text;
  }

  public @Nullable String serviceName() {
    String name = fromResource("service.name");
    return name == null || name.startsWith("unknown_service") ? null : name;
  }

  private @Nullable String fromResource(String key) {
    return FlatAttributes.get(resource, key) instanceof String text ? text : null;
  }

  private static @Nullable String first(@Nullable String... choices) {
    for (String choice : choices) {
      if (choice != null) {
        return Text.cut(choice, MAX_LABEL_LENGTH);
      }
    }
    return null;
  }
}
