package dev.spanwise.internal.redact;

import java.util.HexFormat;

/** Undoes and redoes the escapes of a JSON string, which may be cut anywhere. */
final class JsonStrings {
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String MEANINGS = "\"\\/\b\f\n\r\t";

  private JsonStrings() {}

  /** Returns the content between two indexes. A broken escape stays as it is. */
  static String decode(String text, int start, int end) {
    String raw = text.substring(start, end);
    if (raw.indexOf('\\') < 0) {
      return raw;
    }
    StringBuilder content = new StringBuilder(raw.length());
    int at = 0;
    while (at < raw.length()) {
      char c = raw.charAt(at++);
      int escape = c == '\\' ? ESCAPES.indexOf(Extents.charAt(raw, at)) : -1;
      if (escape >= 0) {
        content.append(MEANINGS.charAt(escape));
        at++;
      } else if (c == '\\' && isUnicodeEscape(raw, at)) {
        content.append((char) HexFormat.fromHexDigits(raw, at + 1, at + 5));
        at += 5;
      } else {
        content.append(c);
      }
    }
    return content.toString();
  }

  private static boolean isUnicodeEscape(String raw, int at) {
    for (int i = 1; i <= 4; i++) {
      if (!HexFormat.isHexDigit(Extents.charAt(raw, at + i))) {
        return false;
      }
    }
    return raw.charAt(at) == 'u';
  }

  static String encode(String content) {
    StringBuilder raw = new StringBuilder(content.length() + 16);
    for (int i = 0; i < content.length(); i++) {
      char c = content.charAt(i);
      int escape = c == '/' ? -1 : MEANINGS.indexOf(c);
      if (escape >= 0) {
        raw.append('\\').append(ESCAPES.charAt(escape));
      } else if (c < ' ') {
        raw.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        raw.append(c);
      }
    }
    return raw.toString();
  }
}
