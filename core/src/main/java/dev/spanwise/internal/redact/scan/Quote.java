package dev.spanwise.internal.redact.scan;

import dev.spanwise.internal.redact.names.Chars;
import org.jspecify.annotations.Nullable;

/**
 * An opening quote. Whoever wrote the text may have escaped the quotes inside, doubled them, or
 * done neither, so a quote closes this one only where all three readings allow it.
 *
 * @param escapes the backslashes before it, as in text that was itself put between quotes
 * @param content the index after it
 */
public record Quote(char mark, int escapes, int content) {
  /** Returns the quote, escaped or not, that starts here. */
  public static @Nullable Quote startingAt(String text, int start) {
    int at = Chars.skipBackslashes(text, start);
    char c = Chars.at(text, at);
    return Chars.isQuote(c) ? new Quote(c, at - start, at + 1) : null;
  }

  /** Returns whether the quote here stands where a literal starts, unlike an apostrophe. */
  public static boolean looksOpening(String text, int at) {
    char before = Chars.at(text, literalStart(text, at) - 1);
    return before <= ' ' || Chars.isOneOf(before, "=:([{,>@|+");
  }

  /** Steps back over a quote's escapes, or the letter of a literal such as {@code N'x'}. */
  public static int literalStart(String text, int quote) {
    int start = quote - Chars.backslashesBefore(text, quote);
    char before = Chars.at(text, start - 1);
    boolean prefixed =
        (before == 'N' || before == 'E' || before == 'b')
            && (!Chars.isLetterOrDigit(Chars.at(text, start - 2))
                || Chars.at(text, start - 3) == '\\');
    return prefixed ? start - 1 : start;
  }

  public String around(String content) {
    String quote = "\\".repeat(escapes) + mark;
    return quote + content + quote;
  }

  /** Returns the index after the closing quote, or -1. */
  public int end(Scan scan) {
    String text = scan.text;
    boolean onLaterLine = false;
    for (int at = content; at < text.length(); at++) {
      onLaterLine |= text.charAt(at) == '\n';
      if (closesAt(text, at)) {
        return at + 1;
      } else if (onLaterLine && isAt(text, at) && startsWord(text, at)) {
        return scan.passage.cut() ? -1 : scan.notFound(content, at);
      }
    }
    return scan.notFound(content, text.length());
  }

  /** Returns the index of the next such quote that is not escaped, or the end of the text. */
  public int next(String text) {
    int at = text.indexOf(mark, content);
    while (at >= 0 && !isAt(text, at)) {
      at = text.indexOf(mark, at + 1);
    }
    return at < 0 ? text.length() : at;
  }

  public boolean closesAt(String text, int at) {
    if (!mayCloseAt(text, at)) {
      return false;
    }
    // If another could close it before any opens, this one may be part of the secret.
    for (int later = at + 1; later < at + Chars.SIGHT && !Chars.isLineEnd(text, later); later++) {
      if (isAt(text, later) && looksOpening(text, later)) {
        break;
      } else if (mayCloseAt(text, later)) {
        return false;
      }
    }
    return true;
  }

  /** Each level of escaping doubles the backslashes of the string's own content. */
  public boolean isAt(String text, int at) {
    return text.charAt(at) == mark
        && Chars.backslashesBefore(text, at) % (2L * escapes + 2) == escapes;
  }

  private static boolean startsWord(String text, int quote) {
    return looksOpening(text, quote) && Chars.isLetterOrDigit(Chars.at(text, quote + 1));
  }

  private boolean mayCloseAt(String text, int at) {
    if (!isAt(text, at)) {
      return false;
    }
    char next = Chars.at(text, at + 1);
    if (next == mark || (next > ' ' && !Chars.isOneOf(next, ",;)]}>/&\\.:|+'\"`<"))) {
      return false;
    }
    int first = at;
    while (first > content && isAt(text, first - 1)) {
      first--;
    }
    return (at - first) % 2 == 0;
  }
}
