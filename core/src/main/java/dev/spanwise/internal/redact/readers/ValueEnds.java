package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.readers.Container.SPACED_COMMA;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.readers.Container.Kind;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Scan;
import dev.spanwise.internal.redact.scan.Surroundings;
import org.jspecify.annotations.Nullable;

/**
 * Finds the end of one unquoted value in a list, a block or a line: the next member, the bracket or
 * quote that was open before it, or else the end of the line.
 */
final class ValueEnds {
  private static final String SCHEMES_WITH_PARAMETERS = "Digest OAuth AWS4 Signature Hawk";
  private static final String LOWER_CASE_HEADERS =
      "accept host connection cookie origin referer date traceparent tracestate baggage";

  private final Scan scan;
  private final String text;
  private final Container container;
  private final char sign;
  private final @Nullable Quote quote;
  private final char opener;
  private final char closer;
  private final int openBrackets;
  private final int lineStart;

  /**
   * Whether the value is a scheme with parameters, as in {@code Digest nonce="a", response="b"}.
   */
  private boolean hasParameters;

  ValueEnds(Scan scan, Surroundings around, Container container, char sign) {
    this.scan = scan;
    this.text = scan.text;
    this.container = container;
    this.sign = sign;
    this.quote = around.quote();
    this.opener = around.bracket();
    this.closer = Chars.closerOf(opener);
    this.openBrackets = around.count(opener);
    this.lineStart = around.lineStart();
  }

  /** Returns the index after the bracket that closes the one here, or -1. */
  static int balancedEnd(Scan scan, int open) {
    String text = scan.text;
    char opener = text.charAt(open);
    int depth = 0;
    for (int at = open; at < text.length(); at++) {
      char c = text.charAt(at);
      depth += c == opener ? 1 : c == Chars.closerOf(opener) ? -1 : 0;
      if (depth == 0) {
        return at + 1;
      } else if (Chars.isQuote(c) && Quote.looksOpening(text, at)) {
        at = new Quote(c, Chars.backslashesBefore(text, at), at + 1).next(text);
      }
    }
    return scan.notFound(open, text.length());
  }

  /** Returns the end of the value. */
  int from(int start, @Nullable Name name) {
    int scheme = start;
    while (Chars.isNamePart(Chars.at(text, scheme))) {
      scheme++;
    }
    hasParameters =
        sign == '='
            && ((name != null && name.reach() == SecretNames.HEADER)
                || Chars.isWordAt(text, start, SCHEMES_WITH_PARAMETERS))
            && Chars.at(text, scheme) == ' '
            && Joiners.isMemberAt(text, scheme, '=');
    int likely = -1;
    int likelyRank = Integer.MAX_VALUE;
    int inner = 0;
    int at = start;
    while (likely < 0 || at < likely + Chars.SIGHT) {
      if (Chars.isLineEnd(text, at) && !goesOnAfter(at)) {
        return likely >= 0 ? likely : afterLine(start, at, name == null ? start : name.start());
      }
      char c = text.charAt(at);
      if (quote != null && quote.closesAt(text, at)) {
        return likely >= 0 ? likely : Math.max(start, at - quote.escapes());
      } else if (opener != 0 && c == closer && inner == 0 && closesContainer(at)) {
        return likely >= 0 ? likely : at;
      }
      int rank = rankOfDelimiter(at);
      if (rank == 0) {
        return at;
      } else if (rank > 0 && rank < likelyRank) {
        likely = at;
        likelyRank = rank;
      }
      int end = likely < 0 ? endOfPart(at, at == start) : at;
      if (end == at) {
        inner += c == opener ? 1 : c == closer && inner > 0 ? -1 : 0;
      }
      at = Math.max(end, at + 1);
    }
    return likely;
  }

  /** Returns the end of a part that proves its own end, inside which no delimiter counts. */
  private int endOfPart(int at, boolean first) {
    char c = text.charAt(at);
    if (c == '-') {
      return Shapes.pemEnd(text, at);
    } else if (Chars.isQuote(c) && Joiners.isSignAt(text, signBefore(at))) {
      return Math.max(at, new Quote(c, Chars.backslashesBefore(text, at), at + 1).end(scan));
    } else if (Chars.closerOf(c) == 0) {
      return at;
    }
    boolean isObject = Joiners.isMemberAt(text, at + 1);
    int end = first || isObject ? balancedEnd(scan, at) : at;
    if (end >= 0) {
      return end;
    } else if (Chars.isLineEnd(text, Chars.skipBlanks(text, at + 1))) {
      return text.length(); // spread over lines, and cut
    }
    boolean inList = opener != 0 || container.delimiters().length() == 1;
    boolean mayBeInList = inList && !isObject && !scan.passage.cut();
    return mayBeInList ? at : scan.passage.endOfUnclosed(at);
  }

  private int signBefore(int quoteAt) {
    return Chars.skipBlanksBack(text, Quote.literalStart(text, quoteAt)) - 1;
  }

  /** Returns 0 if the next member surely starts here, more if it may, and -1 if not. */
  private int rankOfDelimiter(int at) {
    char c = text.charAt(at);
    String delimiters = container.delimiters();
    if (c == ',' && Chars.at(text, at + 1) <= ' ') {
      boolean counts =
          opener != 0 || delimiters.indexOf(SPACED_COMMA) == 0 || delimiters.equals(",");
      return counts && container.kind() == Kind.LIST && isNextMember(at) ? 0 : -1;
    } else if (Chars.isBlank(c)) {
      if (Chars.isBlank(Chars.at(text, at - 1))) {
        return -1;
      } else if (delimiters.equals("-")) {
        return Words.isOptionAt(text, Chars.skipBlanks(text, at)) ? 0 : -1;
      }
      c = ' ';
    }
    int rank = c == SPACED_COMMA || c == '-' ? -1 : delimiters.indexOf(c);
    boolean endsList = c == ';' && rank == 0 && endsListAt(at + 1);
    return rank >= 0 && (endsList || isNextMember(at)) ? rank : -1;
  }

  private boolean endsListAt(int at) {
    return Chars.isLineEnd(text, at) || (quote != null && quote.closesAt(text, at));
  }

  private boolean isNextMember(int delimiter) {
    char c = text.charAt(delimiter);
    int start = Chars.skipBlanks(text, delimiter + 1);
    if ((c == '&' && start > delimiter + 1) || (c != ',' && Chars.isLineEnd(text, start))) {
      return false;
    }
    int found = Joiners.memberSign(text, start, sign, c == ';');
    return Joiners.hasValue(text, found) && (!hasParameters || c != ',' || isHeader(start, found));
  }

  /** Tells the next header of a map from the next parameter of this one. */
  private boolean isHeader(int start, int end) {
    boolean hasDash = text.substring(start, end).contains("-");
    return (hasDash || Character.isUpperCase(text.charAt(start)))
        ? !Chars.isWordAt(text, start, "Credential SignedHeaders Signature Response Nonce")
        : Chars.isWordAt(text, start, LOWER_CASE_HEADERS);
  }

  /** A bracket is part of the secret if more of it follows, or if the line has one too many. */
  private boolean closesContainer(int at) {
    char next = Chars.at(text, at + 1);
    boolean stopsThere =
        next <= ' '
            || Chars.isOneOf(next, ")]}")
            || (Chars.isOneOf(next, ",;:.'\"\\>")
                && (!Chars.isLetterOrDigit(Chars.at(text, at + 2))
                    || Joiners.isMemberAt(text, at + 2, sign)));
    return stopsThere && !hasClosers(at, openBrackets + 1, false);
  }

  private boolean hasClosers(int from, int count, boolean onLaterLines) {
    int inner = 0;
    int limit = Math.min(text.length(), from + Chars.SIGHT);
    for (int at = from; at < limit && (onLaterLines || !Chars.isLineEnd(text, at)); at++) {
      char c = text.charAt(at);
      if (c == closer && inner == 0 && --count == 0) {
        return true;
      }
      inner += c == opener ? 1 : c == closer && inner > 0 ? -1 : 0;
    }
    return false;
  }

  /** A value goes on after a backslash, or while the bracket around it is yet to close. */
  private boolean goesOnAfter(int lineEnd) {
    if (lineEnd >= text.length()) {
      return false;
    }
    int last = lineEnd - (text.startsWith("\r\n", lineEnd - 1) ? 2 : 1);
    if (opener == 0) {
      return sign == '=' && Chars.at(text, last) == '\\';
    }
    return hasClosers(lineEnd, 1, true)
        && Chars.at(text, Chars.skipSpace(text, lineEnd)) != closer
        && !Joiners.isMemberAt(text, lineEnd, sign);
  }

  /** Takes in the deeper lines of a block, or of a value that only starts on the next line. */
  private int afterLine(int start, int lineEnd, int name) {
    int end = Math.max(start, Chars.skipBlanksBack(text, lineEnd));
    boolean empty = end == start;
    boolean isBlock = container.kind() == Kind.BLOCK;
    if (!isBlock && !empty && !opensBlock(end)) {
      return end;
    }
    int indent = (isBlock ? name : Chars.skipBlanks(text, lineStart)) - lineStart;
    for (int at = lineEnd; at < text.length(); ) {
      int line = Chars.nextLine(text, at);
      int first = Chars.skipBlanks(text, line);
      boolean isItem = empty && first - line == indent && text.startsWith("- ", first);
      if (!Chars.isLineEnd(text, first) && first - line <= indent && !isItem) {
        break;
      }
      at = Chars.lineEnd(text, first);
      end = at > first ? at : end;
    }
    return end;
  }

  private boolean opensBlock(int end) {
    int last = end - (Chars.isOneOf(Chars.at(text, end - 1), "+-") ? 2 : 1);
    return Chars.isOneOf(Chars.at(text, last), "|>:");
  }
}
