package dev.spanwise.sentry.internal.headers;

import io.opentelemetry.api.trace.SpanContext;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code sentry-trace} header.
 *
 * @param sampled null if the caller left the decision to the receiver
 */
public record SentryTrace(String traceId, String spanId, @Nullable Boolean sampled) {
  static final String HEADER = "sentry-trace";

  private static final Pattern FORM =
      Pattern.compile(
          "[ \\t]*+(?!0{32})(\\p{XDigit}{32})-(?!0{16})(\\p{XDigit}{16})(?:-([01]))?[ \\t]*+");

  /** Returns null for a malformed header. Of a repeated one, joined by commas, reads the first. */
  static @Nullable SentryTrace parse(@Nullable String header) {
    if (header == null) {
      return null;
    }
    Matcher parts = FORM.matcher(header);
    if (!parts.lookingAt()
        || (parts.end() < header.length() && header.charAt(parts.end()) != ',')) {
      return null;
    }
    return new SentryTrace(
        parts.group(1).toLowerCase(Locale.ROOT),
        parts.group(2).toLowerCase(Locale.ROOT),
        parts.group(3) == null ? null : parts.group(3).equals("1"));
  }

  static String headerOf(SpanContext ids) {
    return ids.getTraceId() + "-" + ids.getSpanId() + (ids.isSampled() ? "-1" : "-0");
  }
}
