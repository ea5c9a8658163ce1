package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.names.SecretNames.ASSIGNMENT;
import static dev.spanwise.internal.redact.names.SecretNames.FIELD;
import static dev.spanwise.internal.redact.names.SecretNames.LABEL;
import static dev.spanwise.internal.redact.names.SecretNames.NOWHERE;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.Columns;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.readers.Joiners;
import dev.spanwise.internal.redact.readers.Shapes;
import dev.spanwise.internal.redact.readers.UrlCredentials;
import dev.spanwise.internal.redact.scan.Quote;

/**
 * The quick look that clears nearly all text. It finds the characters from which {@code
 * TextRedaction} starts, and asks the same {@link Joiners} and {@link Shapes} about them. It may
 * suspect harmless text, and sees through JSON's escapes.
 */
final class Suspicion {
  private static final int CLEAR = 0;
  private static final int SUSPECT = 1;

  /** A port may be the start of a password, if the text has an {@code @}. */
  private static final int PORT = 2;

  /** A name that is secret only in a query, if the text has one. */
  private static final int PARAMETER = 4;

  /** Values in a list, if a list of names comes before it. */
  private static final int ROW = 8;

  /** A string, whose escapes may hide anything. */
  private static final int STRING = 16;

  /** From here on, one vectorised search for each trigger beats one loop for all of them. */
  private static final int LONG_TEXT = 256;

  /** A search that stops this often, as for the quotes of JSON, is slower than the loop. */
  private static final int DENSE = 32;

  /** One character of each remaining pair. */
  private static final String SEARCHED = "b['J-%B";

  private static final int SECOND = 16;

  private final SecretNames names;

  /** For each character, the pairs that it may start, and in the upper half those it may end. */
  private final int[] pairs = new int[256];

  private int pairCount;

  Suspicion(SecretNames names) {
    this.names = names;
    addPair("", ":=");
    addPair("-", "->");
    addPair("%", "3");
    addPair(" \t\r\n(=!<>-~,NEbnrt\\", "'");
    addPair(" \t\r\n(=!<>-~NEb\\", "\"");
    addPair("", "[");
    addPair("Bb", "eEyY");
    addPair("B", "a");
    addPair("y", "J");
    addPair("\\", "u");
  }

  /** No characters stand for any. */
  private void addPair(String firsts, String seconds) {
    for (char c = 0; c < pairs.length; c++) {
      pairs[c] |= firsts.isEmpty() || Chars.isOneOf(c, firsts) ? 1 << pairCount : 0;
      pairs[c] |= Chars.isOneOf(c, seconds) ? 1 << (SECOND + pairCount) : 0;
    }
    pairCount++;
  }

  boolean mayHoldSecret(String text) {
    return text.length() < LONG_TEXT ? byLoop(text) : bySearches(text);
  }

  boolean byLoop(String text) {
    int found = CLEAR;
    for (int from = 1; from < text.length(); from += Long.SIZE) {
      for (long hits = pairsFrom(text, from); hits != 0; hits &= hits - 1) {
        found |= atPair(text, from + Long.numberOfTrailingZeros(hits));
      }
    }
    return conclude(text, found);
  }

  /**
   * Returns a bit for each of the next characters that ends a pair. It compiles to a tight loop.
   */
  private long pairsFrom(String text, int from) {
    long hits = 0;
    int before = pairs[text.charAt(from - 1) & (pairs.length - 1)];
    for (int i = from, end = Math.min(text.length(), from + Long.SIZE); i < end; i++) {
      int current = pairs[text.charAt(i) & (pairs.length - 1)];
      if ((before & current >>> SECOND) != 0) {
        hits |= 1L << (i - from);
      }
      before = current;
    }
    return hits;
  }

  private int atPair(String text, int second) {
    return switch (text.charAt(second)) {
      case ':' -> atColon(text, second);
      case '=' -> atEquals(text, second);
      case '"', '\'' -> atQuote(text, second);
      case '[' -> atBracket(text, second);
      case 'J' -> when(Shapes.mayBeWebTokenAt(text, second));
      case '-', '>' -> atDash(text, second - 1);
      case '3' -> atPercent(text, second - 1);
      case 'u' -> STRING;
      default -> atLetterB(text, second - 1);
    };
  }

  boolean bySearches(String text) {
    int found = searchDoubleQuotes(text);
    if (found < 0) {
      return byLoop(text);
    }
    found |= searchColons(text) | searchEquals(text);
    for (int i = 0; i < SEARCHED.length(); i++) {
      found |= search(text, SEARCHED.charAt(i));
    }
    return conclude(text, found);
  }

  /** Returns -1 if they are too dense. */
  private int searchDoubleQuotes(String text) {
    int found = CLEAR;
    int quotes = 0;
    for (int i = text.indexOf('"'); i >= 0; i = text.indexOf('"', i + 1)) {
      char before = Chars.at(text, i - 1);
      if (++quotes > DENSE / 2 + i / DENSE && i < text.length() / 2) {
        return -1;
      } else if (isPair(before, '"')) {
        found |= atQuote(text, i);
      }
      found |= mayOpenJsonString(text, i) ? STRING : CLEAR;
    }
    return found;
  }

  private static boolean mayOpenJsonString(String text, int quote) {
    char before = Chars.at(text, Chars.skipSpaceBack(text, quote) - 1);
    return before == 0
        || before == ','
        || before == ':'
        || (before >= '[' && !Chars.isAsciiLetter(before));
  }

  private int searchColons(String text) {
    int found = CLEAR;
    for (int i = text.indexOf(':'); i >= 0; i = text.indexOf(':', i + 1)) {
      found |= atColon(text, i);
    }
    return found;
  }

  private int searchEquals(String text) {
    int found = CLEAR;
    for (int i = text.indexOf('='); i >= 0; i = text.indexOf('=', i + 1)) {
      found |= atEquals(text, i);
    }
    return found;
  }

  /** Looks at each pair that has this character. */
  private int search(String text, char c) {
    int offset = c == '\'' || c == '[' || c == 'J' ? 0 : 1;
    int found = CLEAR;
    for (int i = text.indexOf(c); i >= 0; i = text.indexOf(c, i + 1)) {
      if (isPair(Chars.at(text, i + offset - 1), Chars.at(text, i + offset))) {
        found |= atPair(text, i + offset);
      }
    }
    return found;
  }

  private boolean isPair(char first, char second) {
    return (pairs[first & 0xFF] & pairs[second & 0xFF] >>> SECOND) != 0;
  }

  private static int when(boolean suspect) {
    return suspect ? SUSPECT : CLEAR;
  }

  private int atColon(String text, int at) {
    if ((names.mayEndBefore(text, at) && reachBefore(text, at) >= FIELD)
        || UrlCredentials.isOracleLoginAt(text, at)) {
      return SUSPECT;
    }
    char next = Chars.at(text, at + 1);
    return next == '/' || next == '\\' ? atAuthority(text, at) : CLEAR;
  }

  private static int atAuthority(String text, int colon) {
    int first = Chars.skipBackslashes(text, colon + 1);
    int second = Chars.skipBackslashes(text, first + 1);
    if (Chars.at(text, first) != '/' || Chars.at(text, second) != '/') {
      return CLEAR;
    }
    int end = UrlCredentials.nameEnd(text, second + 1);
    if (Chars.at(text, end) != ':') {
      return when(Chars.at(text, end) == '@');
    }
    boolean isPort = UrlCredentials.portEnd(text, end) > end + 1;
    return isPort ? PORT : SUSPECT;
  }

  private int atEquals(String text, int at) {
    int reach = names.mayEndBefore(text, at) ? reachBefore(text, at) : NOWHERE;
    // The first name of a text may be a query's, whose question mark is left out.
    if (reach > SecretNames.PROVEN_QUERY || (reach != NOWHERE && at <= "ticket".length())) {
      return SUSPECT;
    }
    char next = Chars.at(text, at + 1);
    boolean mayStartRow =
        next == '(' || next == '\\' || (next <= ' ' && Chars.at(text, at + 2) <= '(');
    return (reach == NOWHERE ? CLEAR : PARAMETER) | (mayStartRow ? ROW : CLEAR);
  }

  private int atPercent(String text, int at) {
    return when(Joiners.isEncodedSignAt(text, at) && names.possibleReach(text, at) != NOWHERE);
  }

  private int atBracket(String text, int at) {
    return when(names.possibleReach(text, Joiners.nameEndBeforeBracket(text, at)) >= LABEL);
  }

  private static int atLetterB(String text, int at) {
    return when(Shapes.isSchemeAt(text, at) || Joiners.identifiedBefore(text, at + 2) >= 0);
  }

  private int atDash(String text, int at) {
    if (Joiners.isSignAt(text, at)) {
      return when(reachBefore(text, at) >= FIELD);
    }
    boolean mayBeOption =
        !Chars.isNamePart(Chars.at(text, at - 1)) || Chars.at(text, at - 2) == '\\';
    return when(
        Shapes.isPrivateKeyAt(text, at)
            || (mayBeOption
                && names.possibleReach(text, SecretNames.optionEnd(text, at)) >= ASSIGNMENT));
  }

  private int atQuote(String text, int at) {
    if (Chars.isAsciiLetter(text.charAt(at - 1))
        && Chars.isAsciiLetter(Chars.at(text, at - 2))
        && Chars.at(text, at - 3) != '\\') {
      return CLEAR; // an apostrophe, or a closing quote
    }
    int literal = Quote.literalStart(text, at);
    int end = Joiners.nameEndBeforeLiteral(text, literal);
    if (end > 0
        && (names.possibleReach(text, end) >= ASSIGNMENT
            || Joiners.identifiedBefore(text, end) >= 0)) {
      return SUSPECT;
    }
    char before = Chars.at(text, Joiners.skipSpacingBack(text, literal) - 1);
    return before == '(' || (before == ',' && text.charAt(at) == '\'') ? ROW : CLEAR;
  }

  /** Steps back over the quotes and white space, escaped or not, between a name and its sign. */
  private int reachBefore(String text, int sign) {
    int end = Joiners.skipSpacingBack(text, Joiners.nameEndBeforeSign(text, sign));
    if (Chars.isQuote(Chars.at(text, end - 1))) {
      end = Joiners.skipSpacingBack(text, end - 1 - Chars.backslashesBefore(text, end - 1));
    }
    return names.possibleReach(text, end);
  }

  private boolean conclude(String text, int found) {
    return found != CLEAR
        && ((found & SUSPECT) != 0
            || ((found & PORT) != 0 && text.indexOf('@') >= 0)
            || ((found & PARAMETER) != 0 && hasQuery(text))
            || ((found & STRING) != 0 && hasUnicodeEscape(text))
            || ((found & ROW) != 0 && hasSecretColumn(text)));
  }

  private static boolean hasQuery(String text) {
    return text.indexOf('&') >= 0 || text.indexOf('?') >= 0 || text.indexOf('#') >= 0;
  }

  private static boolean hasUnicodeEscape(String text) {
    for (int at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', at + 1)) {
      if (Chars.at(text, at + 1) == 'u') {
        return true;
      }
    }
    return false;
  }

  private boolean hasSecretColumn(String text) {
    for (int at = text.indexOf(')'); at >= 0; at = text.indexOf(')', at + 1)) {
      if (Joiners.valuesAfter(text, at) >= 0 && Columns.endingAt(text, at, names) != null) {
        return true;
      }
    }
    return false;
  }
}
