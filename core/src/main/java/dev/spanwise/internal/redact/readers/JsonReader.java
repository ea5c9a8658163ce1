package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.scan.Masks.MASK;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Scan;
import dev.spanwise.internal.redact.scan.TextKind;

/**
 * Reads JSON, whole or cut, for as long as it is JSON. Each string is decoded and redacted as a
 * text of its own, so that valid JSON stays valid at every level.
 */
final class JsonReader {
  private static final String JSON_MASK = "\"" + MASK + "\"";

  private final Scan scan;
  private final String text;
  private final NamedValues namedValues;

  JsonReader(Scan scan, NamedValues namedValues) {
    this.scan = scan;
    this.text = scan.text;
    this.namedValues = namedValues;
  }

  /** Reads one value, or as much as is JSON, and returns where it stopped. */
  int read(int start) {
    int depth = 0;
    int at = start;
    do {
      char c = text.charAt(at);
      int end = at + 1;
      if (c == '"') {
        end = string(at, depth);
      } else if (c > ' ' && !Chars.isOneOf(c, "{[]},:")) {
        end = literal(at);
      } else {
        depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
        scan.masks.takeMatches(at, end); // a pattern masks values, and leaves the structure
      }
      if (end == at) {
        break;
      }
      at = end;
    } while (depth > 0 && at < text.length());
    return at;
  }

  private int literal(int start) {
    int end = literalEnd(start);
    if (end == start || !endsToken(end)) {
      return start;
    }
    if (scan.masks.takeMatches(start, end) != null
        || (text.charAt(start) <= '9' && scan.rules.matchesPattern(text, start, end))) {
      scan.masks.replace(start, end, JSON_MASK);
    }
    return end;
  }

  /** Redacts a string, and the value after it if the string is a secret's name. */
  private int string(int open, int depth) {
    int close = new Quote('"', 0, open + 1).next(text);
    int end = Math.min(close + 1, text.length());
    int sign = Chars.skipSpace(text, end);
    if ((depth == 0 ? sign < text.length() : !endsToken(end)) || breaksLine(open, close)) {
      return open; // a stray quote, which must not swallow the name after it
    }
    boolean isKey = Chars.at(text, sign) == ':';
    String content = JsonStrings.decode(text, open + 1, close);
    boolean crossed = scan.masks.isMatched(open) || scan.masks.isMatched(close);
    boolean keepsKey = isKey && scan.masks.isMatched(sign);
    boolean[] matched = scan.masks.takeMatches(open + 1, close);
    scan.masks.takeMatches(open, end);
    matched = keepsKey || matched == null ? null : JsonStrings.decode(text, open + 1, matched);
    String safe =
        crossed && matched != null
            ? MASK
            : scan.rules.redact(scan.passage.inner(content, TextKind.PLAIN, close, matched));
    if (!safe.equals(content)) {
      scan.masks.replace(open + 1, close, JsonStrings.encode(safe));
    }
    if (isKey
        ? !scan.names.isSecretKey(content)
        : Chars.at(text, sign) != ',' || !scan.names.isSecretOption(content)) {
      return end;
    }
    int value = Chars.skipSpace(text, sign + 1);
    scan.masks.takeMatches(end, value);
    return secretValue(open, value);
  }

  private int secretValue(int name, int start) {
    char first = Chars.at(text, start);
    int end;
    if (first == '{' || first == '[') {
      end = ValueEnds.balancedEnd(scan, start);
      end = end < 0 ? text.length() : end;
    } else if (first == '"') {
      end = Math.min(new Quote('"', 0, start + 1).next(text) + 1, text.length());
    } else {
      end = literalEnd(start);
    }
    if (!endsMember(end)) {
      return namedValues.malformedMember(name, start);
    }
    scan.masks.takeMatches(start, end);
    scan.masks.mask(start, end, JSON_MASK);
    return end;
  }

  private boolean endsToken(int end) {
    int next = Chars.skipSpace(text, end);
    return next == text.length() || Chars.isOneOf(text.charAt(next), ",:]}");
  }

  /** JSON that was put together by hand may have a secret with a quote that is not escaped. */
  private boolean endsMember(int end) {
    int next = Chars.skipSpace(text, end);
    int after = Chars.skipSpace(text, Math.min(next + 1, text.length()));
    char c = Chars.at(text, next);
    if (c == ',') {
      return after == text.length()
          || Chars.isOneOf(text.charAt(after), "\"{[")
          || (literalEnd(after) > after && endsToken(literalEnd(after)));
    }
    char behind = Chars.at(text, next + 1);
    return next == text.length()
        || ((c == '}' || c == ']') && (behind <= ' ' || Chars.isOneOf(behind, ",]})\"';")));
  }

  private boolean breaksLine(int open, int close) {
    for (int at = open; at < close; at++) {
      if (text.charAt(at) == '\n') {
        return true;
      }
    }
    return false;
  }

  /** Returns the end of a number, boolean or null, or the start if there is none. */
  private int literalEnd(int start) {
    if (text.startsWith("true", start) || text.startsWith("null", start)) {
      return start + 4;
    } else if (text.startsWith("false", start)) {
      return start + 5;
    }
    int at = Chars.at(text, start) == '-' ? start + 1 : start;
    if (!Chars.isDigit(Chars.at(text, at))) {
      return start;
    }
    for (char c = text.charAt(at); ; c = Chars.at(text, ++at)) {
      boolean exponentSign = (c == '-' || c == '+') && (text.charAt(at - 1) | 32) == 'e';
      if (!Chars.isDigit(c) && c != '.' && c != 'e' && c != 'E' && !exponentSign) {
        return at;
      }
    }
  }
}
