package dev.spanwise.internal.redact.names;

/** Steps over characters and words. An index outside the text is no error. */
public final class Chars {
  /** How far any decision looks past the place that it is about. That keeps the time linear. */
  public static final int SIGHT = 256;

  private Chars() {}

  /** Returns the character, or 0 outside the text. */
  public static char at(String text, int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : 0;
  }

  public static boolean isOneOf(char c, String characters) {
    return characters.indexOf(c) >= 0;
  }

  public static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }

  public static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  public static boolean isAsciiLetter(char c) {
    return (char) ((c | 32) - 'a') < 26;
  }

  public static boolean isLetterOrDigit(char c) {
    return c < 128 ? isAsciiLetter(c) || isDigit(c) : Character.isLetterOrDigit(c);
  }

  public static boolean isNamePart(char c) {
    return isLetterOrDigit(c) || c == '_' || c == '-' || c == '.';
  }

  public static boolean isQuote(char c) {
    return c == '"' || c == '\'';
  }

  /** Returns the bracket that closes this one, or 0. */
  public static char closerOf(char c) {
    return c == '(' ? ')' : c == '[' ? ']' : c == '{' ? '}' : 0;
  }

  public static boolean isLineEnd(String text, int at) {
    return at >= text.length() || text.charAt(at) == '\n' || text.charAt(at) == '\r';
  }

  public static int lineEnd(String text, int at) {
    while (!isLineEnd(text, at)) {
      at++;
    }
    return at;
  }

  public static int nextLine(String text, int lineEnd) {
    return Math.min(text.length(), lineEnd + (text.startsWith("\r\n", lineEnd) ? 2 : 1));
  }

  public static int skipSpace(String text, int at) {
    while (at < text.length() && text.charAt(at) <= ' ') {
      at++;
    }
    return at;
  }

  public static int skipSpaceBack(String text, int end) {
    while (end > 0 && text.charAt(end - 1) <= ' ') {
      end--;
    }
    return end;
  }

  /** As {@link #skipSpace}, but stays on the line. */
  public static int skipBlanks(String text, int at) {
    while (isBlank(at(text, at))) {
      at++;
    }
    return at;
  }

  public static int skipBlanksBack(String text, int end) {
    while (isBlank(at(text, end - 1))) {
      end--;
    }
    return end;
  }

  public static int skipBackslashes(String text, int at) {
    while (at(text, at) == '\\') {
      at++;
    }
    return at;
  }

  public static int backslashesBefore(String text, int end) {
    int at = end;
    while (at(text, at - 1) == '\\') {
      at--;
    }
    return end - at;
  }

  /** Returns the end of the letters, digits and underscores that start here. */
  public static int wordEnd(String text, int at) {
    while (isLetterOrDigit(at(text, at)) || at(text, at) == '_') {
      at++;
    }
    return at;
  }

  public static boolean startsWithIgnoringCase(String text, int at, String prefix) {
    return text.regionMatches(true, at, prefix, 0, prefix.length());
  }

  /** Returns whether one of some words, which blanks separate, starts here, in any case. */
  public static boolean isWordAt(String text, int start, String words) {
    return isListed(text, start, wordEnd(text, start), words);
  }

  /** Returns the start of the word that ends here, if it is one of the given ones, or else -1. */
  public static int wordBefore(String text, int end, String words) {
    int start = end;
    while (isLetterOrDigit(at(text, start - 1))) {
      start--;
    }
    if (isListed(text, start, end, words)) {
      return start;
    }
    // Where JSON has escaped a line break, its letter is no part of the word.
    return at(text, start - 1) == '\\' && isListed(text, start + 1, end, words) ? start + 1 : -1;
  }

  private static boolean isListed(String text, int start, int end, String words) {
    int length = end - start;
    for (int from = 0; length > 0 && from + length <= words.length(); from++) {
      if ((words.charAt(from) | 32) == (text.charAt(start) | 32)
          && at(words, from - 1) <= ' '
          && at(words, from + length) <= ' '
          && text.regionMatches(true, start, words, from, length)) {
        return true;
      }
    }
    return false;
  }
}
