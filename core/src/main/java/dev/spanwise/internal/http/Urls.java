package dev.spanwise.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.api.internal.support.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Reads HTTP URLs, also with host names that {@link URI} refuses, such as {@code otel_collector}.
 */
public final class Urls {
  private Urls() {}

  /** Returns the URL with its scheme in lower case, or null if it is not an HTTP or HTTPS one. */
  public static @Nullable URI parse(String text) {
    int colon = text.indexOf("://");
    String scheme = text.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT);
    if (!scheme.equals("http") && !scheme.equals("https")) {
      return null;
    }
    try {
      URI url = new URI(new URI(scheme + text.substring(colon)).toASCIIString());
      boolean usable =
          url.getRawAuthority() != null
              && !host(url).isEmpty()
              && port(url) > 0
              && port(url) < 65_536;
      return usable ? url : null;
    } catch (URISyntaxException | NumberFormatException malformed) {
      return null;
    }
  }

  /** Returns the value of the {@code Host} header. */
  static String hostAndPort(URI url) {
    String authority = url.getRawAuthority();
    return authority.substring(authority.lastIndexOf('@') + 1);
  }

  /** Returns the host, an IPv6 address without its brackets. */
  public static String host(URI url) {
    String both = hostAndPort(url);
    return both.substring(0, portAt(both)).replace("[", "").replace("]", "");
  }

  public static int port(URI url) {
    String both = hostAndPort(url);
    if (portAt(both) + 1 < both.length()) {
      return Integer.parseInt(both.substring(portAt(both) + 1));
    }
    return isSecure(url) ? 443 : 80;
  }

  private static int portAt(String hostAndPort) {
    int colon = hostAndPort.lastIndexOf(':');
    return colon > hostAndPort.lastIndexOf(']') ? colon : hostAndPort.length();
  }

  static boolean isSecure(URI url) {
    return url.getScheme().equals("https");
  }

  static String origin(URI url) {
    return url.getScheme() + "://" + hostAndPort(url);
  }

  static String pathAndQuery(URI url) {
    return (url.getRawPath().isEmpty() ? "/" : url.getRawPath())
        + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery());
  }

  /** Returns the URL with another path. */
  public static URI withPath(URI url, String rawPath) {
    String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
    return URI.create(url.getScheme() + "://" + url.getRawAuthority() + rawPath + query);
  }

  /** Returns the URL for a log: without credentials and query. */
  public static String shown(URI url) {
    return origin(url) + url.getRawPath();
  }

  /** The same for the text of a reference, which may be relative or malformed. */
  static String shown(String reference) {
    String bare = reference.split("[?#;]", 2)[0];
    return Text.cut(bare.replaceFirst("//[^/]*@", "//"), 200);
  }

  /** Returns a host's name in lower case, without the final dot that it may have. */
  static String plainName(String host) {
    return host.substring(0, host.length() - (host.endsWith(".") ? 1 : 0)).toLowerCase(Locale.ROOT);
  }

  /** Returns the header value for the credentials in a URL, if it has any. */
  static @Nullable String authorization(URI url) {
    int at = url.getRawAuthority().lastIndexOf('@');
    String credentials = at < 0 ? null : percentDecoded(url.getRawAuthority().substring(0, at));
    return credentials == null ? null : basic(credentials);
  }

  static String basic(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }

  /** Decodes UTF-8 escapes, and leaves {@code +} alone. Returns null for a malformed escape. */
  public static @Nullable String percentDecoded(String text) {
    try {
      return text.indexOf('%') < 0 ? text : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }
}
