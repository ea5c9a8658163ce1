package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import java.util.Arrays;
import java.util.HexFormat;

/** Undoes and redoes the escapes of a JSON string, which may be cut anywhere. */
public final class JsonStrings {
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
    for (int at = 0, width; at < raw.length(); at += width) {
      width = width(raw, at);
      content.append(
          switch (width) {
            case 1 -> raw.charAt(at);
            case 2 -> MEANINGS.charAt(ESCAPES.indexOf(raw.charAt(at + 1)));
            default -> (char) HexFormat.fromHexDigits(raw, at + 2, at + width);
          });
    }
    return content.toString();
  }

  /** Turns marks on a string's raw characters, which start here, into marks on its content. */
  static boolean[] decode(String text, int start, boolean[] marked) {
    String raw = text.substring(start, start + marked.length);
    boolean[] content = new boolean[marked.length];
    int length = 0;
    for (int at = 0; at < marked.length; length++) {
      for (int end = at + width(raw, at); at < end; at++) {
        content[length] |= marked[at];
      }
    }
    return Arrays.copyOf(content, length);
  }

  /** Returns the number of raw characters that stand for one of the content. */
  private static int width(String raw, int at) {
    if (raw.charAt(at) != '\\') {
      return 1;
    }
    return ESCAPES.indexOf(Chars.at(raw, at + 1)) >= 0 ? 2 : isUnicodeEscape(raw, at + 1) ? 6 : 1;
  }

  private static boolean isUnicodeEscape(String raw, int at) {
    for (int i = 1; i <= 4; i++) {
      if (!HexFormat.isHexDigit(Chars.at(raw, at + i))) {
        return false;
      }
    }
    return raw.charAt(at) == 'u';
  }

  public static String encode(String content) {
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
