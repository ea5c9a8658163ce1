package dev.spanwise.spring.internal.support;

import java.net.URI;
import java.util.Objects;
import java.util.regex.Pattern;

/** Takes out of URLs what the HTTP semantic conventions forbid, whichever engine records them. */
public final class Urls {
  private static final Pattern SIGNATURES =
      Pattern.compile(
          "(^|&)(AWSAccessKeyId|Signature|sig|X-Goog-Signature"
              + "|X-Amz-(?:Signature|Credential|Security-Token))=[^&]*");

  private Urls() {}

  public static String withoutSignatures(String query) {
    return SIGNATURES.matcher(query).replaceAll("$1$2=REDACTED");
  }

  /** Returns the host, also of a name with an underscore, for which {@link URI} gives none. */
  public static String hostOf(URI uri) {
    String server = serverOf(uri);
    return withoutBrackets(server.substring(0, portAt(server)));
  }

  public static int portOf(URI uri) {
    String server = serverOf(uri);
    String port = server.substring(portAt(server));
    if (port.matches(":\\d{1,5}")) {
      return Integer.parseInt(port.substring(1));
    }
    return "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
  }

  private static String serverOf(URI uri) {
    String authority = Objects.requireNonNullElse(uri.getRawAuthority(), "");
    return authority.substring(authority.lastIndexOf('@') + 1);
  }

  private static int portAt(String server) {
    int colon = server.lastIndexOf(':');
    return colon > server.lastIndexOf(']') ? colon : server.length();
  }

  /** The conventions write an IPv6 address bare. */
  public static String withoutBrackets(String host) {
    return host.startsWith("[") && host.endsWith("]") ? host.substring(1, host.length() - 1) : host;
  }

  public static String withoutCredentials(URI uri) {
    String query = uri.getRawQuery();
    String authority = Objects.requireNonNullElse(uri.getRawAuthority(), "");
    int user = authority.lastIndexOf('@');
    if (query == null && user < 0) {
      return uri.toString();
    }
    return uri.getScheme()
        + "://"
        + (user < 0 ? authority : "REDACTED:REDACTED" + authority.substring(user))
        + uri.getRawPath()
        + (query == null ? "" : "?" + withoutSignatures(query));
  }
}
