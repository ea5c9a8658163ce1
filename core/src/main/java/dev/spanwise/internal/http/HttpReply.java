package dev.spanwise.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.api.internal.support.Text;
import java.net.URI;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An answer, read whole.
 *
 * @param headers by names in lower case; repeated ones are joined with commas
 * @param redirectedTo the URL that answered, unless that is the one that was asked
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record HttpReply(
    int status, Map<String, String> headers, byte[] body, @Nullable URI redirectedTo) {

  /** How much of a body is read to tell what it is. */
  private static final int OPENING_BYTES = 1024;

  private static final Pattern JSON = Pattern.compile("\\{\\s*+[\"}]|\\[\\s*+[\"{\\]]");
  private static final Pattern ACKNOWLEDGEMENT =
      Pattern.compile("(\"?(20\\d )?(ok|accepted|created|received|success|true)[.!]?\"?)?");

  public HttpReply(int status, Map<String, String> headers, byte[] body) {
    this(status, headers, body, null);
  }

  public @Nullable String header(String lowerCaseName) {
    return headers.get(lowerCaseName);
  }

  /** Returns the media type in lower case, without parameters, or nothing if there is none. */
  public String type() {
    String type = headers.getOrDefault("content-type", "");
    return type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }

  public boolean isSuccess() {
    return status / 100 == 2;
  }

  /**
   * Returns whether a program says that it took the data. Sign-in pages, captive portals and
   * default sites answer 200 too. The body counts for more than its type, which frameworks guess.
   */
  public boolean isReceipt() {
    if (!isSuccess() || body.length == 0) {
      return isSuccess();
    }
    String opening = opening();
    if (isJson() || isProtobuf() || ACKNOWLEDGEMENT.matcher(opening).matches()) {
      return true;
    }
    boolean isMarkup = opening.length() > 1 && opening.charAt(0) == '<' && opening.charAt(1) > ' ';
    String type = type();
    return !isMarkup
        && (type.isEmpty()
            || type.contains("protobuf")
            || type.endsWith("json")
            || type.equals("application/octet-stream"));
  }

  /** Returns whether the body starts as a JSON object or list does, whatever its type says. */
  public boolean isJson() {
    return JSON.matcher(opening()).lookingAt();
  }

  /** Knows a partial success: field 1, its length, and then its own field 1 or 2. */
  private boolean isProtobuf() {
    int inner = body.length > 1 && body[1] < 0 ? 3 : 2;
    return body.length > inner && body[0] == 0x0A && (body[inner] == 0x08 || body[inner] == 0x12);
  }

  /**
   * Without a byte-order mark and zero bytes, UTF-8 and UTF-16 read as ASCII. A template may leave
   * any number of blank lines before its page.
   */
  private String opening() {
    int start = 0;
    while (start < Math.min(3, body.length) && body[start] < 0) {
      start++;
    }
    while (start < body.length && (body[start] == 0 || Character.isWhitespace(body[start]))) {
      start++;
    }
    String text = new String(body, start, Math.min(body.length - start, OPENING_BYTES), ISO_8859_1);
    return text.replace("\0", "").strip().toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the rest of a sentence that begins with the receiver's name.
   *
   * @param said what the body gives as the reason, if anything
   */
  public String inWords(String said) {
    String answered = " answered " + status;
    if (redirectedTo != null) {
      answered = " redirected to " + Urls.shown(redirectedTo.toString()) + ", which" + answered;
    }
    String location = header("location");
    if (isSuccess()) {
      String type = type().isEmpty() ? "" : " (" + Text.cut(type(), 100) + ")";
      return answered + " with a page" + type + ", not a receipt. Is that a sign-in page?";
    } else if (status / 100 == 3 && location != null) {
      return answered + ", a redirect to " + Urls.shown(location) + " that is not followed.";
    }
    return answered + (said.isEmpty() ? "." : ": " + said);
  }

  /** Returns the wait that {@code Retry-After} asks for, as seconds or a date, or -1 for none. */
  public long retryAfterNanos() {
    String value = header("retry-after");
    if (value == null || value.isEmpty()) {
      return -1;
    } else if (Character.isDigit(value.charAt(0)) && value.indexOf(':') < 0) {
      try {
        return (long) (Double.parseDouble(value.split(",", 2)[0]) * 1e9);
      } catch (NumberFormatException unreadable) {
        return -1;
      }
    }
    Instant now = Instant.now();
    Instant until = HttpDates.parse(value, now);
    return until == null
        ? -1
        : MILLISECONDS.toNanos(Math.max(0, until.toEpochMilli() - now.toEpochMilli()));
  }
}
