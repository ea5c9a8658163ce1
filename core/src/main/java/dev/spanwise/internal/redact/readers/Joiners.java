package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.scan.Quote;

/**
 * The table of what joins a name to its value. {@code Suspicion} and {@link NamedValues} both go by
 * it, so the quick look cannot clear a pair that the full pass knows.
 *
 * <ul>
 *   <li>a sign: {@code =}, {@code :}, {@code ->}, and runs such as {@code =>} and {@code :=}
 *   <li>before a quoted literal: blanks, brackets, a comparison, or a word such as {@code is}
 *   <li>a square bracket, with or without a blank before it
 *   <li>between a list of names and a list of values: {@code =} or {@code VALUES}
 * </ul>
 */
public final class Joiners {
  /** Spring's words between a field and what was in it. */
  static final String REJECTED_VALUE = "rejected value [";

  /** Words that join only in SQL. */
  static final String SQL_WORDS = "in like ilike for as not";

  private static final String WORDS = "is was to " + SQL_WORDS;
  private static final int MAX_RUN = 8;
  private static final int MAX_MEMBER_NAME = 64;

  private Joiners() {}

  public static boolean isSignAt(String text, int at) {
    char c = Chars.at(text, at);
    return c == '=' || c == ':' || (c == '-' && Chars.at(text, at + 1) == '>');
  }

  public static boolean isEncodedSignAt(String text, int at) {
    return Chars.at(text, at + 1) == '3' && (Chars.at(text, at + 2) | 32) == 'd';
  }

  /** A run is all sign only if it stands apart from the value, which may start with a sign too. */
  static int signEnd(String text, int sign) {
    int end = sign + 1;
    while (end < sign + MAX_RUN && Chars.isOneOf(Chars.at(text, end), "=:>")) {
      end++;
    }
    if (Chars.at(text, end) <= ' ' && Chars.at(text, sign - 1) <= ' ') {
      return end;
    }
    char first = text.charAt(sign);
    char second = Chars.at(text, sign + 1);
    boolean beforeLiteral = Chars.isQuote(Chars.at(text, sign + 2));
    return (first == ':' ? second == '=' : second == '>' || (second == '=' && beforeLiteral))
        ? sign + 2
        : sign + 1;
  }

  /** Returns where the name before a sign ends, with its closing quote and brackets. */
  public static int nameEndBeforeSign(String text, int sign) {
    char c = text.charAt(sign);
    char before = Chars.at(text, sign - 1);
    boolean longer = c == '-' ? before == '-' : c == '=' && (before == '+' || before == '?');
    int start = longer ? sign - 1 : sign;
    // An equals sign may start a line, but a row of them underlines a heading.
    return c == '=' && Chars.at(text, sign + 1) != '='
        ? Chars.skipSpaceBack(text, start)
        : Chars.skipBlanksBack(text, start);
  }

  /** Returns where a name before the literal that starts here would end, or -1. */
  public static int nameEndBeforeLiteral(String text, int literal) {
    int end = skipSpacingBack(text, literal);
    boolean compares = false;
    for (int run = 0; run < MAX_RUN && isBeforeLiteral(Chars.at(text, end - 1)); run++) {
      compares |= text.charAt(end - 1) != '(';
      end = skipSpacingBack(text, end - 1);
    }
    if (end == literal
        || !(Chars.isLetterOrDigit(Chars.at(text, end - 1))
            || (compares && endsQuotedName(text, end, literal)))) {
      return -1;
    }
    int word = compares || !mayEndWord(text, end) ? -1 : Chars.wordBefore(text, end, WORDS);
    int gap = word < 0 ? word : skipSpacingBack(text, word);
    int not = gap < word ? Chars.wordBefore(text, gap, "not") : -1;
    return not >= 0 ? skipSpacingBack(text, not) : gap < word ? gap : end;
  }

  /** The blank tells {@code "token" <> 'x'} from markup. */
  private static boolean endsQuotedName(String text, int end, int literal) {
    return Chars.isOneOf(Chars.at(text, end - 1), "\"`")
        && Chars.at(text, end) == ' '
        && text.charAt(literal) == '\'';
  }

  /** Rules most words out by their last letter. */
  private static boolean mayEndWord(String text, int end) {
    int last = text.charAt(end - 1) | 32;
    return last == 's' || last == 'o' || last == 'n' || last == 'e' || last == 'r';
  }

  private static boolean isBeforeLiteral(char c) {
    return c == '(' || c == '=' || c == '!' || c == '<' || c == '>' || c == '-' || c == '~';
  }

  /** Steps back over white space, also where JSON has escaped it. */
  public static int skipSpacingBack(String text, int end) {
    while (end > 0) {
      char c = text.charAt(end - 1);
      if (c <= ' ') {
        end--;
      } else if ((c == 'n' || c == 'r' || c == 't') && Chars.at(text, end - 2) == '\\') {
        end -= 1 + Chars.backslashesBefore(text, end - 1);
      } else {
        break;
      }
    }
    return end;
  }

  /** Returns where a name before this square bracket would end, or -1. */
  public static int nameEndBeforeBracket(String text, int bracket) {
    int end = Chars.at(text, bracket - 1) == ' ' ? bracket - 1 : bracket;
    return Chars.isLetterOrDigit(Chars.at(text, end - 1)) ? end : -1;
  }

  /** Returns the parenthesis of the values whose names this one closes, or -1. */
  public static int valuesAfter(String text, int close) {
    int at = skipSpacing(text, close + 1);
    char c = Chars.at(text, at);
    if (c != '=' && !((c | 32) == 'v' && Chars.isWordAt(text, at, "values value"))) {
      return -1;
    }
    at = skipSpacing(text, c == '=' ? at + 1 : Chars.wordEnd(text, at));
    return Chars.at(text, at) == '(' ? at : -1;
  }

  private static int skipSpacing(String text, int at) {
    while (true) {
      at = Chars.skipSpace(text, at);
      int letter = Chars.skipBackslashes(text, at);
      if (letter == at || !Chars.isOneOf(Chars.at(text, letter), "nrt")) {
        return at;
      }
      at = letter + 1;
    }
  }

  /**
   * Takes the index two after a {@code b}. Returns the start of {@code IDENTIFIED [WITH plugin]
   * BY}, or -1.
   */
  public static int identifiedBefore(String text, int end) {
    char before = Chars.at(text, end - 3);
    boolean isWord =
        (Chars.at(text, end - 1) | 32) == 'y' && (before <= ' ' || Chars.at(text, end - 4) == '\\');
    int at = isWord ? end - 2 : -1;
    int most = isWord && Quote.startingAt(text, Chars.skipBlanks(text, end)) != null ? 3 : 1;
    for (int words = 1; at > 0; words++) {
      int gap = skipSpacingBack(text, at);
      int found = gap - "identified".length();
      if ((Chars.at(text, found) | 32) == 'i'
          && Chars.startsWithIgnoringCase(text, found, "identified")) {
        return found;
      } else if (words == most) {
        break;
      }
      for (at = gap; at > gap - MAX_MEMBER_NAME && Chars.at(text, at - 1) > ' '; ) {
        at--;
      }
    }
    return -1;
  }

  static boolean isMemberAt(String text, int start) {
    return isMemberAt(text, start, '=') || isMemberAt(text, start, ':');
  }

  /** Returns whether a name, this sign and the start of a value follow, after white space. */
  static boolean isMemberAt(String text, int start, char sign) {
    return hasValue(text, memberSign(text, start, sign, false));
  }

  /** Without a value, the name and its sign may as well be the padded end of a secret. */
  static boolean hasValue(String text, int sign) {
    char first = Chars.at(text, sign + 1);
    return sign >= 0 && first != 0 && !Chars.isOneOf(first, "=,;&)]}");
  }

  /** Returns where this sign stands after the name that starts here, or -1. */
  static int memberSign(String text, int start, char sign, boolean nameHasBlanks) {
    int at = Chars.skipSpace(text, start);
    Quote quote = Quote.startingAt(text, at);
    at = quote != null ? quote.content() : at + (Chars.isOneOf(Chars.at(text, at), ":$@") ? 1 : 0);
    if (!Chars.isLetterOrDigit(Chars.at(text, at)) && Chars.at(text, at) != '_') {
      return -1;
    }
    int depth = 0;
    for (int limit = at + MAX_MEMBER_NAME; at < limit && !isSignAt(text, at); at++) {
      char c = Chars.at(text, at);
      depth += c == '[' ? 1 : c == ']' ? -1 : 0;
      boolean inName =
          Chars.isNamePart(c)
              || (Chars.isOneOf(c, "[]%") && depth >= 0)
              || (c == ' ' && (nameHasBlanks || quote != null));
      if (!inName) {
        break;
      }
    }
    if (quote != null) {
      at = Chars.skipBackslashes(text, at);
      at = Chars.at(text, at) == quote.mark() ? at + 1 : text.length();
    }
    at = Chars.skipBlanks(text, at);
    boolean found = Chars.at(text, at) == sign && isSignAt(text, at) && !text.startsWith("://", at);
    return found && depth <= 0 ? at + (text.startsWith(":=", at) ? 1 : 0) : -1;
  }
}
