package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.Redactor.MASK;

import org.jspecify.annotations.Nullable;

/**
 * One pass over one text. Wherever JSON begins it is read as JSON, and each string in it is decoded
 * and redacted as a text of its own, so that valid JSON stays valid at every level. The rest is
 * searched for a secret name followed by a value. Nothing needs to be complete or well formed.
 */
final class TextRedaction {
  /** The HTTP conventions' mask, which keeps a URL valid. */
  private static final String URL_MASK = "REDACTED";

  private static final String JSON_MASK = "\"" + MASK + "\"";

  private final Redactor redactor;
  private final SecretNames names;
  private final String text;
  private final int nesting;
  private @Nullable StringBuilder result;
  private int copied;

  TextRedaction(Redactor redactor, String text, int nesting) {
    this.redactor = redactor;
    this.names = redactor.names();
    this.text = text;
    this.nesting = nesting;
  }

  String run() {
    int at = Extents.skipSpace(text, 0);
    char first = charAt(at);
    boolean allJson = false;
    if (first == '{' || first == '[' || first == '"') {
      at = json(at);
      allJson = Extents.skipSpace(text, at) == text.length();
    }
    while (at < text.length()) {
      at =
          switch (text.charAt(at)) {
            case '{', '[' -> json(at);
            case ':' -> text.startsWith("://", at) ? urlCredentials(at + 3) : pair(at);
            case '=' -> pair(at);
            case '%' -> text.regionMatches(true, at, "%3D", 0, 3) ? encodedPair(at) : at + 1;
            case '-' -> option(at);
            default -> at + 1;
          };
    }
    String safe = result == null ? text : result.append(text, copied, text.length()).toString();
    return allJson ? safe : redactor.withoutPatterns(safe);
  }

  /** Reads one JSON value, or as much as is JSON, and returns where it stopped. */
  private int json(int start) {
    int depth = 0;
    int at = start;
    do {
      char c = text.charAt(at);
      if (c == '"') {
        at = jsonString(at);
      } else if (c == '{' || c == '[') {
        depth++;
        at++;
      } else if (c == '}' || c == ']') {
        depth--;
        at++;
      } else if (c <= ' ' || c == ',' || c == ':') {
        at++;
      } else {
        int end = Extents.literalEnd(text, at);
        if (end == at) {
          break;
        } else if (c <= '9' && redactor.matchesPattern(text, at, end)) {
          replace(at, end, JSON_MASK);
        }
        at = end;
      }
    } while (depth > 0 && at < text.length());
    return at;
  }

  /** Redacts a string, and the value after it if the string is a secret's name. */
  private int jsonString(int open) {
    int close = Extents.closingQuote(text, open + 1, '"', 0);
    String content = JsonStrings.decode(text, open + 1, close);
    String safe = redactor.text(content, nesting + 1);
    if (!safe.equals(content)) {
      replace(open + 1, close, JsonStrings.encode(safe));
    }
    int end = Math.min(close + 1, text.length());
    int sign = Extents.skipSpace(text, end);
    boolean namesSecret =
        charAt(sign) == ':'
            ? names.isSecretKey(content)
            : charAt(sign) == ',' && names.isSecretOption(content);
    return namesSecret ? member(Extents.skipSpace(text, sign + 1), '"', 0) : end;
  }

  /** Masks the value of a quoted name, with quotes that are escaped as the name's are. */
  private int member(int start, char quote, int escapes) {
    int end = Extents.memberEnd(text, start, escapes);
    String mark = "\\".repeat(escapes) + quote;
    replace(start, end, mark + MASK + mark);
    return end;
  }

  private int pair(int sign) {
    int nameEnd = Extents.skipSpaceBack(text, sign);
    char last = charAt(nameEnd - 1);
    return last == '"' || last == '\'' ? quotedPair(nameEnd - 1, sign) : barePair(nameEnd, sign);
  }

  private int quotedPair(int close, int sign) {
    char quote = text.charAt(close);
    int escapes = Extents.backslashesBefore(text, close);
    int end = close - escapes;
    int start = end;
    while (start > Math.max(0, end - SecretNames.WINDOW) && text.charAt(start - 1) != quote) {
      start--;
    }
    if (names.reach(text, start, end) < SecretNames.FIELD) {
      return sign + 1;
    }
    int value = text.startsWith("=>", sign) ? sign + 2 : sign + 1;
    return member(Extents.skipSpace(text, value), quote, escapes);
  }

  private int barePair(int nameEnd, int sign) {
    int nameStart = Extents.nameStart(text, nameEnd);
    int reach = names.reach(text, nameStart, nameEnd);
    if (reach == SecretNames.NOWHERE) {
      return sign + 1;
    }
    boolean equalsSign = text.charAt(sign) == '=';
    if (equalsSign && nameEnd == sign && isInQuery(nameStart) && !Extents.isQuote(text, sign + 1)) {
      return maskInUrl(sign + 1, Extents.queryValueEnd(text, sign + 1, false));
    }
    int value = Extents.skipBlanks(text, sign + 1);
    boolean quoted = Extents.isQuote(text, value);
    boolean secret;
    if (equalsSign) {
      // In "token= next", the value is empty; "token == x" compares.
      secret =
          reach >= SecretNames.ASSIGNMENT
              && charAt(value) != '='
              && (value == sign + 1 || nameEnd < sign || quoted);
    } else {
      int needed = isFieldName(nameStart, nameEnd) ? SecretNames.ASSIGNMENT : SecretNames.LABEL;
      secret =
          reach >= needed
              && (value > sign + 1 || quoted || Extents.skipScheme(text, value) > value);
    }
    return secret ? bareValue(value, reach == SecretNames.HEADER) : sign + 1;
  }

  /** Tells a member, a header or a line of YAML from prose, such as "Unexpected token: x". */
  private boolean isFieldName(int start, int end) {
    int gap = Extents.skipSpaceBack(text, start);
    char before = charAt(gap - 1);
    if (before == '{' || before == ',') {
      return true;
    }
    String name = text.substring(start, end);
    if (name.contains("_") || name.contains("-")) {
      return charAt(start - 1) != '/';
    }
    // A capital after the last dot is a class's, at the head of a stack trace.
    boolean startsLine = gap == 0 || text.substring(gap, start).contains("\n");
    return startsLine && Character.isLowerCase(Extents.charAt(name, name.lastIndexOf('.') + 1));
  }

  private boolean isInQuery(int nameStart) {
    char before = charAt(nameStart - 1);
    return before == '?'
        || before == '&'
        || before == '#'
        || (nameStart == 0 && text.indexOf(' ') < 0 && text.indexOf(';') < 0);
  }

  /** A parameter of a URL that is itself the value of a parameter. */
  private int encodedPair(int sign) {
    int value = sign + 3;
    return names.reach(text, Extents.nameStart(text, sign), sign) == SecretNames.NOWHERE
        ? value
        : maskInUrl(value, Extents.queryValueEnd(text, value, true));
  }

  private int option(int dash) {
    if (charAt(dash + 1) != '-' || SecretNames.isNamePart(charAt(dash - 1))) {
      return dash + 1;
    }
    int end = SecretNames.optionEnd(text, dash);
    int value = Extents.skipBlanks(text, end);
    return value > end
            && charAt(value) != '-'
            && names.reach(text, dash, end) >= SecretNames.ASSIGNMENT
        ? bareValue(value, false)
        : end;
  }

  private int bareValue(int start, boolean hasSpaces) {
    if (Extents.isQuote(text, start)) {
      int escapes = Extents.backslashesAt(text, start);
      return member(start, text.charAt(start + escapes), escapes);
    } else if (Extents.isSqlPlaceholder(text, start)) {
      return start;
    }
    int end = Extents.bareValueEnd(text, start, hasSpaces);
    replace(start, end, MASK);
    return end;
  }

  private int urlCredentials(int authority) {
    int at = Extents.userInfoEnd(text, authority);
    if (at <= authority || !redactor.hidesUrlCredentials()) {
      return authority;
    }
    int colon = text.lastIndexOf(':', at);
    replace(authority, at, colon >= authority ? URL_MASK + ":" + URL_MASK : URL_MASK);
    return at;
  }

  private int maskInUrl(int start, int end) {
    replace(start, end, URL_MASK);
    return end;
  }

  private void replace(int start, int end, String replacement) {
    if (start == end
        || (end - start == replacement.length() && text.startsWith(replacement, start))) {
      return;
    }
    if (result == null) {
      result = new StringBuilder(text.length());
    }
    result.append(text, copied, start).append(replacement);
    copied = end;
  }

  private char charAt(int index) {
    return Extents.charAt(text, index);
  }
}
