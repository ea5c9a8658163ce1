package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.SecretNames.ASSIGNMENT;
import static dev.spanwise.internal.redact.SecretNames.FIELD;
import static dev.spanwise.internal.redact.SecretNames.LABEL;
import static dev.spanwise.internal.redact.SecretNames.NOWHERE;

/**
 * The quick look that clears nearly all text. It finds the characters from which {@link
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
  private static final int LONG_TEXT = 96;

  private static final int SECOND = 16;

  private final SecretNames names;

  /** For each character, the pairs that it may start, and in the upper half those it may end. */
  private final int[] pairs = new int[256];

  private int pairCount;

  Suspicion(SecretNames names) {
    this.names = names;
    addPair("", ":=");
    addPair("-", "->");
    addPair("\"", "-");
    addPair("%", "3");
    addPair(" \t\r\n(<>-~,NEbnrt\\", "'");
    addPair(" \t\r\n(<>-~NEb\\", "\"");
    addPair(" ", "[");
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
    int before = pairs[0];
    for (int i = 0; i < text.length(); i++) {
      int current = pairs[text.charAt(i) & 0xFF];
      if ((before & current >>> SECOND) != 0) {
        found |= atPair(text, i);
      }
      before = current;
    }
    return conclude(text, found);
  }

  private int atPair(String text, int second) {
    return switch (text.charAt(second)) {
      case ':' -> atColon(text, second);
      case '=' -> atEquals(text, second);
      case '"', '\'' -> atQuote(text, second);
      case '[' -> atBracket(text, second);
      case 'J' -> when(Shapes.mayBeWebTokenAt(text, second));
      case '-', '>' -> atDash(text, text.charAt(second - 1) == '-' ? second - 1 : second);
      case '3' -> atPercent(text, second - 1);
      case 'u' -> STRING;
      default -> atLetterB(text, second - 1);
    };
  }

  boolean bySearches(String text) {
    int found = CLEAR;
    for (int i = text.indexOf(':'); i >= 0; i = text.indexOf(':', i + 1)) {
      found |= atColon(text, i);
    }
    for (int i = text.indexOf('='); i >= 0; i = text.indexOf('=', i + 1)) {
      found |= atEquals(text, i);
    }
    int quote = text.indexOf('"');
    found |= quote < 0 ? CLEAR : STRING | searchAfter(text, '"', quote);
    found |= searchAfter(text, '\'', 0) | searchAfter(text, '[', 0) | searchAfter(text, 'J', 0);
    found |= searchBefore(text, '-') | searchBefore(text, '%');
    found |= searchBefore(text, 'B') | searchBefore(text, 'b');
    return conclude(text, found);
  }

  /** Looks at the pairs that end in a character. */
  private int searchAfter(String text, char second, int from) {
    int found = CLEAR;
    int ends = pairs[second] >>> SECOND;
    for (int i = text.indexOf(second, from); i >= 0; i = text.indexOf(second, i + 1)) {
      if (i > 0 && (pairs[text.charAt(i - 1) & 0xFF] & ends) != 0) {
        found |= atPair(text, i);
      }
    }
    return found;
  }

  /** Looks at the pairs that start with a character. */
  private int searchBefore(String text, char first) {
    int found = CLEAR;
    int starts = pairs[first] << SECOND;
    for (int i = text.indexOf(first); i >= 0; i = text.indexOf(first, i + 1)) {
      if (i + 1 < text.length() && (pairs[text.charAt(i + 1) & 0xFF] & starts) != 0) {
        found |= atPair(text, i + 1);
      } else if (first == '-' && i > 0 && text.charAt(i - 1) == '"') {
        found |= atDash(text, i);
      }
    }
    return found;
  }

  private static int when(boolean suspect) {
    return suspect ? SUSPECT : CLEAR;
  }

  private int atColon(String text, int at) {
    if (names.mayEndBefore(text, at) && reachBefore(text, at) >= FIELD) {
      return SUSPECT;
    }
    char next = Chars.at(text, at + 1);
    return next == '/' || next == '\\'
        ? atAuthority(text, at)
        : when(UrlCredentials.isOracleLoginAt(text, at));
  }

  private static int atAuthority(String text, int colon) {
    int first = Chars.skipBackslashes(text, colon + 1);
    int second = Chars.skipBackslashes(text, first + 1);
    if (Chars.at(text, first) != '/' || Chars.at(text, second) != '/') {
      return when(UrlCredentials.isOracleLoginAt(text, colon));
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
    if (reach != NOWHERE) {
      // The first name of a text may be a query's, whose question mark is left out.
      return reach > SecretNames.PROVEN_QUERY || at <= "ticket".length() ? SUSPECT : PARAMETER;
    }
    char next = Chars.at(text, at + 1);
    return next == '(' || (next <= ' ' && Chars.at(text, at + 2) <= '(') ? ROW : CLEAR;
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
    int literal = Quote.literalStart(text, at);
    if (names.possibleReach(text, Joiners.nameEndBeforeLiteral(text, literal)) >= ASSIGNMENT) {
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
