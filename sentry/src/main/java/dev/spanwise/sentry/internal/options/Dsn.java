package dev.spanwise.sentry.internal.options;

import dev.spanwise.internal.http.Urls;
import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sentry's address for one project: {@code scheme://KEY[:SECRET]@host[:port][/prefix]/PROJECT}. */
public final class Dsn {
  private static final int MAX_LENGTH = 2048;

  /** Without credentials. */
  public final URI envelopeUrl;

  public final String publicKey;
  public final @Nullable String secret;
  public final @Nullable String orgId;

  private Dsn(URI envelopeUrl, String publicKey, @Nullable String secret) {
    this.envelopeUrl = envelopeUrl;
    this.publicKey = publicKey;
    this.secret = secret;
    Matcher org = Pattern.compile("[oO](\\d+)\\.").matcher(Urls.host(envelopeUrl));
    this.orgId = org.lookingAt() ? org.group(1) : null;
  }

  /**
   * Reads a DSN.
   *
   * @throws IllegalArgumentException with the cause in words that repeat nothing of the text
   */
  public static Dsn parse(String text) {
    require(text.length() <= MAX_LENGTH, "it is longer than " + MAX_LENGTH + " characters");
    URI url = Urls.parse(text);
    if (url == null) {
      throw new IllegalArgumentException("it is not an http or https URL");
    }
    String authority = url.getRawAuthority();
    int at = authority.lastIndexOf('@');
    require(at > 0, "it has no key before an @");
    String[] credentials = authority.substring(0, at).split(":", 2);
    String secret = credentials.length < 2 || credentials[1].isEmpty() ? null : credentials[1];
    require(
        isWord(credentials[0]) && (secret == null || isWord(secret)),
        "its key is not made of letters and digits");

    String path = url.getRawPath().replaceAll("/+", "/").replaceFirst("/$", "");
    int projectAt = path.lastIndexOf('/') + 1;
    String project = path.substring(projectAt);
    require(isWord(project), "it does not end in a project id");
    require(!path.endsWith("/envelope"), "it is the address of the API, not the project's DSN");
    String base =
        url.getScheme() + "://" + authority.substring(at + 1) + path.substring(0, projectAt);
    URI envelopeUrl = Urls.parse(base + "api/" + project + "/envelope/");
    if (envelopeUrl == null) {
      throw new IllegalArgumentException("its host is malformed");
    }
    return new Dsn(envelopeUrl, credentials[0], secret);
  }

  private static boolean isWord(String text) {
    return text.matches("[\\w-]+");
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  /** Returns the value of {@code X-Sentry-Auth}. */
  public String authorization(String client) {
    return "Sentry sentry_version=7, sentry_client="
        + client
        + ", sentry_key="
        + publicKey
        + (secret == null ? "" : ", sentry_secret=" + secret);
  }
}
