package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.names.SecretNames.ASSIGNMENT;
import static dev.spanwise.internal.redact.names.SecretNames.FIELD;
import static dev.spanwise.internal.redact.names.SecretNames.LABEL;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.ClassNames;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Scan;

/** Decides whether a name marks a secret where it stands, or is prose, a path or code. */
final class Labels {
  private static final String METHODS = "GET POST PUT PATCH DELETE HEAD OPTIONS";

  /** After these, the literal is the name of what is missing, or a parser's token. */
  private static final String ABOUT_A_NAME = "unexpected unrecognized expected required missing";

  private Labels() {}

  static boolean marksBeforeSign(Scan scan, Name name, int sign, int value) {
    String text = scan.text;
    boolean quoted = Quote.startingAt(text, value) != null;
    if (name.quote() != null) {
      return name.reach() >= FIELD
          && (quoted || !(isQuotedAddress(name) || isInReferenceChain(text, sign)));
    } else if (name.reach() < ASSIGNMENT) {
      return false;
    } else if (text.charAt(sign) == '=') {
      return quoted || !isComparison(scan, name, sign, value);
    } else if (!quoted && isAddress(scan, name, sign)) {
      return false;
    } else if (value > sign + 1
        && Shapes.opaqueWordEnd(text, value) > value
        && !name.follows(ABOUT_A_NAME)) {
      return true;
    }
    return !isCode(scan, name, sign) && (name.reach() >= LABEL || isField(scan, name, sign));
  }

  static boolean marksBeforeLiteral(Name name) {
    return name.reach() >= ASSIGNMENT && name.charBefore() != '/' && !name.follows(ABOUT_A_NAME);
  }

  /** An index, as in {@code passwords[0] = x}, is no value. */
  static boolean marksBeforeBracket(Name name, int bracket) {
    String text = name.text();
    int close = SecretNames.optionEnd(text, bracket + 1);
    boolean isIndex =
        bracket == name.end()
            && (Chars.isQuote(Chars.at(text, close))
                || (Chars.at(text, close) == ']'
                    && Chars.isOneOf(
                        Chars.at(text, Chars.skipBlanks(text, close + 1)), "=:[.'\"")));
    return name.reach() >= LABEL && !isIndex && marksBeforeLiteral(name);
  }

  /**
   * Returns whether a name too ordinary for free text, such as {@code code}, is a form's: it has a
   * neighbour across an ampersand, or is all that the text has.
   */
  static boolean isInForm(Name name, int sign) {
    String text = name.text();
    if (sign != name.end() || text.charAt(sign) != '=') {
      return false;
    } else if (name.charBefore() == '&') {
      return true;
    }
    int at = sign + 1;
    while (Chars.at(text, at) > ' ' && text.charAt(at) != '&' && text.charAt(at) != '=') {
      at++;
    }
    while (Chars.at(text, at) == '=') { // the padding of Base64
      at++;
    }
    return Chars.at(text, at) == '&'
        ? Joiners.memberSign(text, at + 1, '=', false) >= 0
        : name.start() == 0 && at == text.length() && name.reach() >= SecretNames.QUERY;
  }

  /** Knows {@code POST request for "https://id.test/token": Connection refused}. */
  private static boolean isQuotedAddress(Name name) {
    return name.has('/') && (name.has(':') || name.reach() < LABEL);
  }

  /** Knows Jackson's {@code shop.Login["credentials"]->shop.Credentials["user"]}. */
  private static boolean isInReferenceChain(String text, int sign) {
    int next = sign + 2;
    return text.startsWith("]->", sign - 1)
        && ClassNames.qualifiers(text, next, ClassNames.end(text, next)) > 0;
  }

  private static boolean isComparison(Scan scan, Name name, int sign, int value) {
    String text = scan.text;
    return text.startsWith("==", sign)
        && !text.startsWith("==>", sign)
        && (Chars.isWordAt(text, value + (text.charAt(value - 1) == '=' ? 1 : 0), "null nil none")
            || (sign > name.end() && (scan.around(sign).bracket() == '(' || name.follows("if"))));
  }

  /** Knows a method, a reference such as {@code Token::parse}, and the class of an exception. */
  private static boolean isCode(Scan scan, Name name, int sign) {
    String text = scan.text;
    if (text.startsWith("()", name.end())) {
      return true;
    } else if (text.startsWith("::", sign) && Chars.isLetterOrDigit(Chars.at(text, sign + 2))) {
      return ClassNames.end(text, name.start()) == name.end()
          || name.charBefore() == ':'
          || scan.around(sign).statement() != null;
    }
    return isClass(scan, name)
        && Chars.isBlank(Chars.at(text, sign + 1))
        && (name.has('$') || ClassNames.qualifiers(text, name.start(), name.end()) > 1);
  }

  private static boolean isClass(Scan scan, Name name) {
    return ClassNames.end(scan.text, name.start()) == name.end()
        && ClassNames.isMoreThanLabel(scan.text, name.start(), name.end(), scan.names);
  }

  /** Knows a host before its port, and the path of a URL or a request. */
  private static boolean isAddress(Scan scan, Name name, int sign) {
    String text = scan.text;
    if (text.startsWith("://", sign) && Chars.isAsciiLetter(Chars.at(text, sign + 3))) {
      return name.reach() < LABEL;
    } else if (name.charBefore() != '/' && !(name.has('@') && scan.around(sign).inUrl())) {
      return false;
    }
    int word = name.start();
    while (word > name.start() - Chars.SIGHT && Chars.at(text, word - 1) > ' ') {
      word--;
    }
    return name.reach() < LABEL
        || scan.around(sign).inUrl()
        || Chars.wordBefore(text, word - 1, METHODS) >= 0;
  }

  /** Tells a member, a header or a line of YAML from prose, such as "Unexpected token: x". */
  private static boolean isField(Scan scan, Name name, int sign) {
    String text = scan.text;
    char joiner = text.charAt(sign);
    char before = Chars.at(text, Chars.skipSpaceBack(text, name.start()) - 1);
    boolean tight = sign == name.end() && Chars.at(text, sign + 1) > ' ';
    if (name.charBefore() == ':' && tight) {
      return false; // a part of a key, a URN or an artifact's coordinates
    } else if (Chars.isOneOf(before, "{[(,;")
        || Chars.isQuote(name.charBefore())
        || name.has('_')
        || name.has('-')) {
      return true;
    }
    boolean afterMember =
        (tight || joiner != ':') && Container.delimiterBefore(name, joiner, true) != 0;
    return afterMember || (name.startsLine() && !isClass(scan, name));
  }
}
