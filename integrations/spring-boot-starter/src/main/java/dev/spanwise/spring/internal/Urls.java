package dev.spanwise.spring.internal;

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
