package dev.spanwise.sentry.internal.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.sentry.internal.json.Json;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The values that Sentry checks, and strips from an event without a word if they do not pass. */
enum Label {
  RELEASE(200, "latest", "/\\"),
  ENVIRONMENT(64, "none", "/");

  private final int maxBytes;
  private final String reserved;
  private final String slashes;

  Label(int maxBytes, String reserved, String slashes) {
    this.maxBytes = maxBytes;
    this.reserved = reserved;
    this.slashes = slashes;
  }

  /**
   * Returns the nearest value that Sentry takes, with a warning if that is not the one given. The
   * default would do more harm: it would file a review environment under production.
   *
   * @param name the setting or resource attribute that gave it
   */
  @Nullable String given(String name, @Nullable String value, Settings settings) {
    if (value == null || value.isBlank()) {
      return null;
    }
    String valid = mended(value.strip(), maxBytes);
    boolean isReserved = List.of(".", "..", reserved).contains(valid.toLowerCase(Locale.ROOT));
    if (isReserved || !valid.equals(value.strip())) {
      settings.warn(
          name,
          ("=\"" + Text.cut(value, 200) + "\" is not valid for Sentry. Accepted: up to " + maxBytes)
              + (" bytes without a slash, tab or line break; not \""
                  + reserved
                  + "\", \".\" or \"..\". ")
              + (isReserved ? "Using the default." : "Using \"" + valid + "\"."));
    }
    return isReserved ? null : valid;
  }

  /** Returns {@code service@version}. The service is cut first, since the version tells more. */
  static String releaseOf(String service, String version) {
    String end = RELEASE.mended("@" + version, RELEASE.maxBytes * 3 / 4);
    return RELEASE.mended(service, RELEASE.maxBytes - end.getBytes(UTF_8).length) + end;
  }

  private String mended(String value, int bytes) {
    String text = Json.wellFormed(Text.cut(value, bytes));
    while (text.getBytes(UTF_8).length > bytes) {
      text = Text.cut(text, text.length() - 1);
    }
    for (char refused : (slashes + "\r\n\t\f").toCharArray()) {
      text = text.replace(refused, '-');
    }
    return text;
  }
}
