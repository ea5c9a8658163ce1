package dev.spanwise.sentry.internal;

import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.api.internal.Settings;
import dev.spanwise.api.internal.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code SENTRY_*} settings, with what the resource gives in place of missing ones. */
final class SentryOptions {
  static final String SDK_NAME = "spanwise.java";

  /** Sentry's own limit for a release, and more than it takes of the other labels. */
  static final int MAX_LABEL_LENGTH = 200;

  private static final String DSN = "SENTRY_DSN";

  final Dsn dsn;
  final Object[] resource;
  final @Nullable String release;
  final String environment;
  final @Nullable String serverName;
  final @Nullable String orgId;
  final boolean strictContinuation;
  final boolean sendsClientReports;
  final double errorRate;
  final PropagationTargets targets;
  final List<String> inAppIncludes;
  final List<String> inAppExcludes;

  SentryOptions(Dsn dsn, Settings settings, Object[] resource) {
    this.dsn = dsn;
    this.resource = resource;
    String version = fromResource("service.version");
    release =
        first(
            settings.text("SENTRY_RELEASE"),
            version == null ? null : first(serviceName(), "service") + "@" + version);
    environment =
        requireNonNullElse(
            first(
                settings.text("SENTRY_ENVIRONMENT"),
                fromResource("deployment.environment.name"),
                fromResource("deployment.environment")),
            "production");
    serverName =
        first(
            settings.text("SENTRY_SERVERNAME"),
            settings.text("SENTRY_SERVER_NAME"),
            fromResource("host.name"),
            settings.variable("HOSTNAME"));
    orgId = first(orgId(settings), dsn.orgId);
    strictContinuation = settings.flag("SENTRY_ENABLE_STRICT_TRACE_CONTINUATION", false);
    sendsClientReports = settings.flag("SENTRY_SEND_CLIENT_REPORTS", true);
    double rate = settings.ratio("SENTRY_SAMPLE_RATE", "1.0");
    errorRate = !settings.flag("SPANWISE_SENTRY_ERRORS", true) ? 0 : Double.isNaN(rate) ? 1 : rate;
    targets = PropagationTargets.read(settings);
    inAppIncludes = settings.list("SENTRY_IN_APP_INCLUDES");
    inAppExcludes = settings.list("SENTRY_IN_APP_EXCLUDES");
  }

  /** Returns null if Sentry is not to be used. */
  static @Nullable Dsn readDsn(Settings settings) {
    String text = settings.text(DSN);
    if (text == null || !settings.flag("SENTRY_ENABLED", true)) {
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

  private static @Nullable String orgId(Settings settings) {
    String text = settings.text("SENTRY_ORG_ID");
    if (text != null && !text.matches("\\d{1,20}")) {
      settings.reject("SENTRY_ORG_ID", "the organisation's number", "the one in the DSN");
      return null;
    }
    return text;
  }

  @Nullable String serviceName() {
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
