package dev.spanwise.lifecycle.internal.conventions;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import io.opentelemetry.api.trace.Span;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The methods that may name an HTTP span, server or client. Any other is the caller's own text, and
 * would make span names without bound.
 */
public final class HttpMethods {
  public static final String METHOD = "http.request.method";

  private static final String SETTING = "OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS";
  private static final List<String> STANDARD =
      List.of(
          "GET", "HEAD", "POST", "PUT", "DELETE", "CONNECT", "OPTIONS", "TRACE", "PATCH", "QUERY");
  private static final int MAX_ORIGINAL_LENGTH = 32;

  private final Set<String> known;

  private HttpMethods(List<String> known) {
    this.known = Set.copyOf(known);
  }

  /** Returns the methods that the setting lists, or else the standard ones. Case counts. */
  public static HttpMethods of(Settings settings) {
    List<String> given = settings.list(SETTING);
    if (given.isEmpty()) {
      return new HttpMethods(STANDARD);
    }
    if (!given.stream().allMatch(Pattern.compile("[\\w!#$%&'*+.^`|~-]+").asMatchPredicate())) {
      settings.reject(SETTING, "methods between commas, such as GET,POST,PROPFIND", null);
      return new HttpMethods(STANDARD);
    }
    return new HttpMethods(given);
  }

  /** Returns the first word of the span's name. */
  public String spanName(@Nullable String method) {
    return method != null && known.contains(method) ? method : "HTTP";
  }

  /** Returns the value of {@link #METHOD}. */
  public String attribute(@Nullable String method) {
    return method != null && known.contains(method) ? method : "_OTHER";
  }

  /** Puts the method as it was sent on a span, if {@link #attribute} hides it. */
  public void keepOriginal(Span span, @Nullable String method) {
    if (method != null && !method.equals(attribute(method))) {
      span.setAttribute("http.request.method_original", Text.cut(method, MAX_ORIGINAL_LENGTH));
    }
  }

  /** Names a client span, and sets its method. */
  public void describe(Span client, @Nullable String method) {
    client.updateName(spanName(method));
    client.setAttribute(METHOD, attribute(method));
    keepOriginal(client, method);
  }
}
