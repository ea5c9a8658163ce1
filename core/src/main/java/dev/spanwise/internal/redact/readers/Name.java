package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.scan.Quote;
import org.jspecify.annotations.Nullable;

/**
 * A name in free text that is secret somewhere.
 *
 * @param start where it starts, with its quote or whatever it is an index of
 * @param reach as {@link SecretNames} judges it
 */
record Name(String text, int start, int end, int reach, @Nullable Quote quote) {
  /** Reads a name such as {@code db.password}, {@code 'api key'} or {@code user["token"]}. */
  static @Nullable Name endingAt(String text, int outerEnd, SecretNames names) {
    if (outerEnd <= 0 || names.possibleReach(text, outerEnd) == SecretNames.NOWHERE) {
      return null;
    }
    int end = outerEnd - (text.startsWith("()", outerEnd - 2) ? 2 : 0);
    end -= text.startsWith("**", end - 2) ? 2 : 0; // bold, in Markdown
    char last = Chars.at(text, end - 1);
    boolean enclosed =
        last == ')' || last == '}' || (last == ']' && Chars.isQuote(Chars.at(text, end - 2)));
    end -= enclosed ? 1 : 0;
    last = Chars.at(text, end - 1);
    Quote quote = null;
    int start;
    int outerStart;
    if (Chars.isQuote(last)) {
      int escapes = Chars.backslashesBefore(text, end - 1);
      end -= 1 + escapes;
      start = end;
      while (start > Math.max(0, end - SecretNames.WINDOW) && text.charAt(start - 1) != last) {
        start--;
      }
      quote = new Quote(last, escapes, start);
      outerStart = Math.max(0, start - 1 - escapes);
    } else {
      end -= last == '`' ? 1 : 0;
      start = bareStart(text, end);
      outerStart = start;
    }
    int reach = names.reach(text, start, end);
    if (quote == null && reach < SecretNames.ASSIGNMENT && isSecondWord(text, start)) {
      int first = bareStart(text, start - 1);
      if (names.reach(text, first, end) >= SecretNames.LABEL) {
        // "API key" is English too, and so needs as much around it as "token" does.
        return new Name(text, first, end, SecretNames.ASSIGNMENT, null);
      }
    }
    if (reach == SecretNames.NOWHERE) {
      return null;
    }
    if (enclosed && Chars.closerOf(Chars.at(text, outerStart - 1)) != 0) {
      outerStart = bareStart(text, outerStart - 1);
    }
    return new Name(text, withQualifier(text, outerStart), end, reach, quote);
  }

  private static boolean isSecondWord(String text, int start) {
    return Chars.isAsciiLetter(Chars.at(text, start))
        && Chars.isOneOf(Chars.at(text, start - 1), " +")
        && Chars.isAsciiLetter(Chars.at(text, start - 2));
  }

  static int bareStart(String text, int end) {
    int floor = Math.max(0, end - SecretNames.WINDOW);
    int start = end;
    boolean inBrackets = false;
    while (start > floor) {
      char c = SecretNames.charBefore(text, floor, start);
      if (c == ']' || (c == '[' && inBrackets)) {
        inBrackets = c == ']';
      } else if (!Chars.isNamePart(c)) {
        break;
      }
      start -= SecretNames.widthBefore(text, floor, start);
    }
    return start;
  }

  /**
   * Takes in the rest of {@code :name}, {@code @name}, {@code Outer$Name} or {@code "t"."name"}.
   */
  private static int withQualifier(String text, int start) {
    char before = Chars.at(text, start - 1);
    if (before == ':') {
      return Chars.isOneOf(Chars.at(text, start - 2), " ,{[(") ? start - 1 : start;
    } else if (!Chars.isOneOf(before, "$@`.")) {
      return start;
    }
    int floor = start - SecretNames.WINDOW;
    while (start > floor && (Chars.isNamePart(before) || Chars.isOneOf(before, "$@`\""))) {
      before = Chars.at(text, --start - 1);
    }
    return start;
  }

  char charBefore() {
    return Chars.at(text, start - 1);
  }

  boolean has(char c) {
    for (int at = start; at < end; at++) {
      if (text.charAt(at) == c) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether only indentation, or the dashes of a YAML list, stand before it. */
  boolean startsLine() {
    int at = Chars.skipBlanksBack(text, start);
    while (Chars.at(text, at - 1) == '-' && Chars.isBlank(Chars.at(text, at))) {
      at = Chars.skipBlanksBack(text, at - 1);
    }
    return at == 0 || Chars.isLineEnd(text, at - 1);
  }

  boolean follows(String words) {
    return Chars.wordBefore(text, Chars.skipSpaceBack(text, start), words) >= 0;
  }
}
