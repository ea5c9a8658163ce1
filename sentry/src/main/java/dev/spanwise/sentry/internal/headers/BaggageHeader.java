package dev.spanwise.sentry.internal.headers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.spanwise.internal.http.Urls;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes the members of a {@code baggage} header, Sentry's apart from the others. */
final class BaggageHeader {
  static final String NAME = "baggage";
  static final String PREFIX = "sentry-";

  /** What W3C requires every receiver to take. */
  static final int MAX_MEMBERS = 64;

  static final int MAX_LENGTH = 8192;

  /** How much of an incoming header is searched for Sentry's members. */
  private static final int MAX_READ = 4 * MAX_LENGTH;

  private BaggageHeader() {}

  /**
   * Returns Sentry's members without their prefix, the first of each key, with values that are
   * still encoded and safe to send on. Returns none if they are beyond the limits.
   */
  static Map<String, String> sentryMembers(@Nullable String header) {
    Map<String, String> members = new LinkedHashMap<>();
    if (header == null || header.length() > MAX_READ || !header.contains(PREFIX)) {
      return members;
    }
    int length = -1;
    for (String member : header.split(",", -1)) {
      String key = keyOf(member);
      if (key.startsWith(PREFIX) && key.length() > PREFIX.length() && isToken(key)) {
        int properties = member.indexOf(';');
        int end = properties < 0 ? member.length() : properties;
        String value = sendable(member.substring(member.indexOf('=') + 1, end).strip());
        if (members.putIfAbsent(key.substring(PREFIX.length()), value) == null) {
          length += key.length() + value.length() + 2;
        }
      }
    }
    if (members.size() > MAX_MEMBERS || length > MAX_LENGTH) {
      members.clear();
    }
    return members;
  }

  /** Adds other vendors' members, as they stand, to a map by their keys. */
  static void addOtherMembers(@Nullable String header, Map<String, String> members) {
    if (header == null) {
      return;
    }
    for (String member : header.split(",", -1)) {
      String key = keyOf(member);
      if (!member.isBlank() && !key.startsWith(PREFIX)) {
        members.put(key.isEmpty() ? member : key, member.strip());
      }
    }
  }

  private static String keyOf(String member) {
    return member.substring(0, Math.max(0, member.indexOf('='))).strip();
  }

  private static boolean isToken(String key) {
    for (int i = 0; i < key.length(); i++) {
      if (!isUnreserved(key.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isUnreserved(int c) {
    return (c < 128 && Character.isLetterOrDigit(c)) || "-._~".indexOf(c) >= 0;
  }

  /** Leaves a well-formed value alone, so that it goes on byte for byte. */
  private static String sendable(String value) {
    String decoded = Urls.percentDecoded(value);
    if (decoded == null) {
      return encode(value);
    }
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c <= ' ' || c > '~' || c == '"' || c == '\\') {
        return encode(decoded);
      }
    }
    return value;
  }

  static String encode(String text) {
    StringBuilder encoded = new StringBuilder(text.length() + 8);
    for (byte signed : text.getBytes(UTF_8)) {
      if (isUnreserved(signed & 0xFF)) {
        encoded.append((char) signed);
      } else {
        HexFormat.of().withUpperCase().toHexDigits(encoded.append('%'), signed);
      }
    }
    return encoded.toString();
  }

  static String decode(String value) {
    return requireNonNullElse(Urls.percentDecoded(value), value);
  }
}
