package dev.spanwise.internal.redact;

/** Finds where names and values begin and end. What is never closed runs to the end of the text. */
final class Extents {
  private static final String[] JSON_WORDS = {"true", "false", "null"};
  private static final String[] SCHEMES = {"Bearer ", "bearer ", "Basic "};
  private static final String PEM_DASHES = "-----";

  private Extents() {}

  /** Returns the character, or 0 outside the text. */
  static char charAt(String text, int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : 0;
  }

  static int skipSpace(String text, int at) {
    while (at < text.length() && text.charAt(at) <= ' ') {
      at++;
    }
    return at;
  }

  /** As {@link #skipSpace}, but stays on the line. */
  static int skipBlanks(String text, int at) {
    while (charAt(text, at) == ' ' || charAt(text, at) == '\t') {
      at++;
    }
    return at;
  }

  static int skipSpaceBack(String text, int end) {
    while (end > 0 && text.charAt(end - 1) <= ' ') {
      end--;
    }
    return end;
  }

  static int backslashesAt(String text, int start) {
    int at = start;
    while (charAt(text, at) == '\\') {
      at++;
    }
    return at - start;
  }

  static int backslashesBefore(String text, int end) {
    int at = end;
    while (charAt(text, at - 1) == '\\') {
      at--;
    }
    return end - at;
  }

  /** Returns whether a quote, escaped or not, starts here. */
  static boolean isQuote(String text, int at) {
    char c = charAt(text, at + backslashesAt(text, at));
    return c == '"' || c == '\'';
  }

  /** Returns the start of an unquoted name, such as {@code db.password} or {@code user[token]}. */
  static int nameStart(String text, int end) {
    int floor = Math.max(0, end - SecretNames.WINDOW);
    int start = end;
    boolean inBrackets = false;
    while (start > floor) {
      char c = SecretNames.charBefore(text, floor, start);
      if (c == ']' || (c == '[' && inBrackets)) {
        inBrackets = c == ']';
      } else if (!SecretNames.isNamePart(c)) {
        break;
      }
      start -= SecretNames.widthBefore(text, floor, start);
    }
    return start;
  }

  /**
   * Returns the index of the quote that closes a string whose opening quote had so many
   * backslashes. Each level of escaping doubles the backslashes of the string's own content.
   */
  static int closingQuote(String text, int content, char quote, int escapes) {
    for (int at = text.indexOf(quote, content); at >= 0; at = text.indexOf(quote, at + 1)) {
      if (backslashesBefore(text, at) % (2L * escapes + 2) == escapes) {
        return at;
      }
    }
    return text.length();
  }

  /** Returns the end of a JSON number, boolean or null, or the start if there is none. */
  static int literalEnd(String text, int start) {
    for (String word : JSON_WORDS) {
      if (text.startsWith(word, start)) {
        return start + word.length();
      }
    }
    int at = charAt(text, start) == '-' ? start + 1 : start;
    if (!isDigit(charAt(text, at))) {
      return start;
    }
    for (char c = text.charAt(at); ; c = charAt(text, ++at)) {
      boolean exponentSign = (c == '-' || c == '+') && (text.charAt(at - 1) | 32) == 'e';
      if (!isDigit(c) && c != '.' && c != 'e' && c != 'E' && !exponentSign) {
        return at;
      }
    }
  }

  /** Returns the end of a value of any JSON type. */
  static int memberEnd(String text, int start, int escapes) {
    if (isQuote(text, start)) {
      return stringEnd(text, start + backslashesAt(text, start));
    }
    char first = charAt(text, start);
    if (first == '{' || first == '[') {
      return bracketsEnd(text, start);
    }
    String stops = escapes == 0 ? ",}]" : ",}]\\\"";
    int at = start;
    while (charAt(text, at) > ' ' && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return at;
  }

  private static int stringEnd(String text, int open) {
    int close = closingQuote(text, open + 1, text.charAt(open), backslashesBefore(text, open));
    return Math.min(close + 1, text.length());
  }

  private static int bracketsEnd(String text, int start) {
    int depth = 0;
    int at = start;
    do {
      char c = text.charAt(at);
      if (c == '{' || c == '[') {
        depth++;
      } else if (c == '}' || c == ']') {
        depth--;
      }
      at = c == '"' || c == '\'' ? stringEnd(text, at) : at + 1;
    } while (depth > 0 && at < text.length());
    return at;
  }

  /** Returns the end of an unquoted value, as in a log line or a {@code toString()}. */
  static int bareValueEnd(String text, int start, boolean hasSpaces) {
    if (text.startsWith(PEM_DASHES + "BEGIN", start)) {
      return pemEnd(text, start);
    }
    char first = charAt(text, start);
    int at = first == '{' || first == '[' ? bracketsEnd(text, start) : skipScheme(text, start);
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      boolean ends =
          switch (c) {
            case ' ', ';', '&' -> !hasSpaces;
            case '"', '\'', ',', ')', ']', '}' -> closesList(text, at + 1);
            default -> c < ' ';
          };
      if (ends) {
        break;
      }
    }
    return at;
  }

  /** Steps over the word that says what kind of credential follows, if one starts here. */
  static int skipScheme(String text, int at) {
    for (String scheme : SCHEMES) {
      if (text.startsWith(scheme, at)) {
        return at + scheme.length();
      }
    }
    return at;
  }

  private static int pemEnd(String text, int start) {
    int footer = text.indexOf(PEM_DASHES + "END", start);
    int dashes = footer < 0 ? -1 : text.indexOf(PEM_DASHES, footer + PEM_DASHES.length());
    return dashes < 0 ? text.length() : dashes + PEM_DASHES.length();
  }

  /** Punctuation inside a password is followed by more of it; that after a value is not. */
  private static boolean closesList(String text, int next) {
    char c = charAt(text, next);
    return c <= ' ' || c == ',' || c == ')' || c == ']' || c == '}';
  }

  static int queryValueEnd(String text, int start, boolean encoded) {
    int at = start;
    while (charAt(text, at) > ' '
        && "&#\"<>\\".indexOf(text.charAt(at)) < 0
        && !(encoded && text.startsWith("%26", at))) {
      at++;
    }
    return at;
  }

  /** Returns the index of the {@code @} that ends a URL's credentials, or -1. */
  static int userInfoEnd(String text, int authority) {
    int found = -1;
    for (int at = authority;
        charAt(text, at) > ' ' && "/?#\"<>\\".indexOf(text.charAt(at)) < 0;
        at++) {
      char c = text.charAt(at);
      if (c == ';' && text.regionMatches(true, at + 1, "user", 0, 4)) {
        break; // SQL Server's properties: //host;user=ann@corp;password=x
      }
      found = c == '@' ? at : found;
    }
    return found;
  }

  /** Returns whether the value is only {@code ?} or {@code $1}, as in a prepared statement. */
  static boolean isSqlPlaceholder(String text, int start) {
    char first = charAt(text, start);
    int end = start + 1;
    while (first == '$' && end < start + 4 && isDigit(charAt(text, end))) {
      end++;
    }
    return (first == '?' || end > start + 1) && (closesList(text, end) || text.charAt(end) == ';');
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
