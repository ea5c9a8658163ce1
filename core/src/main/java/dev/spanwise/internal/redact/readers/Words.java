package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.scan.Masks;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Scan;
import dev.spanwise.internal.redact.scan.Surroundings;
import dev.spanwise.internal.redact.scan.TextKind;
import org.jspecify.annotations.Nullable;

/** Finds the end of a value in the containers that a blank ends: URLs and command lines. */
final class Words {
  private Words() {}

  static boolean isOptionAt(String text, int at) {
    int letter = at + (text.startsWith("--", at) ? 2 : 1);
    return Chars.at(text, at) == '-' && Chars.isAsciiLetter(Chars.at(text, letter));
  }

  /** Returns the end of a word, without the quote or bracket that was open before it. */
  static int end(Scan scan, int start) {
    String text = scan.text;
    Surroundings around = scan.around(start);
    Quote quote = around.quote();
    int at = start;
    while (Chars.at(text, at) > ' ' && !closes(quote, text, at)) {
      at++;
    }
    return trimmed(text, start, at, around);
  }

  /** Returns the end of an argument, as a shell would find it. */
  static int argumentEnd(Scan scan, int start) {
    String text = scan.text;
    Surroundings around = scan.around(start);
    Quote enclosing = around.quote();
    int scheme = Chars.wordEnd(text, start);
    boolean hasScheme =
        Chars.at(text, scheme) == ' ' && Chars.isWordAt(text, start, "Bearer Basic");
    int at = hasScheme ? scheme + 1 : Shapes.pemEnd(text, start);
    while (Chars.at(text, at) > ' ' && !closes(enclosing, text, at)) {
      char c = text.charAt(at);
      if (Chars.isQuote(c)) {
        at = Math.max(at + 1, new Quote(c, 0, at + 1).end(scan));
      } else {
        at += c == '\\' && Chars.at(text, at + 1) == ' ' ? 2 : 1;
      }
    }
    return trimmed(text, start, at, around);
  }

  /**
   * Returns the end of a query's parameter.
   *
   * @param encoded whether the query is itself the value of a parameter
   */
  static int parameterEnd(Scan scan, int start, boolean encoded) {
    String text = scan.text;
    Surroundings around = scan.around(start);
    Quote quote = around.quote();
    TextKind kind = scan.passage.kind();
    // The JDK quotes a URL that it cannot parse, often for a blank, at the end of its message.
    boolean blankEnds =
        kind != TextKind.URL && kind != TextKind.QUERY && !text.startsWith("Illegal character in ");
    int at = start;
    for (; !Chars.isLineEnd(text, at) && !closes(quote, text, at); at++) {
      char c = text.charAt(at);
      if (c == '&' || (encoded && text.startsWith("%26", at)) || startsQuery(text, at, around)) {
        return at;
      } else if (c <= ' ' ? blankEnds : c == '#' && around.mayHaveFragment()) {
        int next = nextParameter(text, at);
        return next >= 0 ? next : c == '#' ? at : trimmed(text, start, at, around);
      }
    }
    return trimmed(text, start, at, around);
  }

  /** Ends a parameter of the path, such as {@code ;jsessionid=x}. */
  private static boolean startsQuery(String text, int at, Surroundings around) {
    return text.charAt(at) == '?' && !around.inQuery() && Joiners.isMemberAt(text, at + 1, '=');
  }

  /** A query that goes on after a blank or a {@code #} shows that those were not encoded. */
  private static int nextParameter(String text, int from) {
    for (int at = from; at < from + Chars.SIGHT && !Chars.isLineEnd(text, at); at++) {
      char c = text.charAt(at);
      if (c == '&' && Chars.at(text, at + 1) > ' ' && Joiners.isMemberAt(text, at + 1, '=')) {
        return at;
      } else if (c == '=' || c == '?') {
        break;
      }
    }
    return -1;
  }

  private static boolean closes(@Nullable Quote quote, String text, int at) {
    return quote != null && quote.closesAt(text, at);
  }

  private static int trimmed(String text, int start, int end, Surroundings around) {
    Quote quote = around.quote();
    if (quote != null && end < text.length() && quote.isAt(text, end)) {
      end = Math.max(start, end - quote.escapes());
    }
    char opener = around.bracket();
    if (opener == 0) {
      return end;
    }
    int at = end > start && Chars.isOneOf(text.charAt(end - 1), ",;.:") ? end - 1 : end;
    int kept = at < end && text.charAt(at) == ',' ? at : end;
    int floor = start + (text.startsWith(Masks.MASK, start) ? Masks.MASK.length() : 0);
    for (int left = around.count(opener); left > 0 && at > floor; ) {
      char c = text.charAt(--at);
      if (c == Chars.closerOf(opener)) {
        kept = at;
        left--;
      } else if (!Chars.isOneOf(c, ")]}")) {
        break;
      }
    }
    return kept;
  }
}
