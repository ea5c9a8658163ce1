package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.scan.Masks.MASK;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.Columns;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Scan;
import dev.spanwise.internal.redact.scan.TextKind;

/** Masks the literals of an SQL expression. Columns, placeholders and functions are no secrets. */
final class SqlLiterals {
  private static final String AFTER_PLACEHOLDER =
      "where and or from order group limit returning for is then";

  private final Scan scan;
  private final String text;

  /** Whether some literal could be read in two ways, so that those after it cannot be counted. */
  private boolean lostCount;

  private int readUpTo;

  SqlLiterals(Scan scan) {
    this.scan = scan;
    this.text = scan.text;
  }

  /**
   * Returns whether only a placeholder stands here, in a text that is not proven to be SQL.
   *
   * @param named whether {@code :name}, {@code @name} and {@code $name} count too
   */
  static boolean isPlaceholder(String text, int start, boolean named) {
    char first = Chars.at(text, start);
    if (!Chars.isOneOf(first, named ? "?$:@" : "?$")) {
      return false;
    }
    int end = named ? Chars.wordEnd(text, start + 1) : start + 1;
    while (end < start + 4 && Chars.isDigit(Chars.at(text, end))) {
      end++;
    }
    int next = Chars.skipBlanks(text, end);
    char c = Chars.at(text, next);
    return (first == '?' || end > start + 1)
        && (Chars.isLineEnd(text, next)
            || (next > end && Chars.isWordAt(text, next, AFTER_PLACEHOLDER))
            || (c == ',' && Joiners.isMemberAt(text, next + 1, '='))
            || (Chars.isOneOf(c, ")]};")
                && Chars.isOneOf(Chars.at(text, next + 1), "\0 \r\n)]};")));
  }

  /** Masks the literals of the expression that starts here. Returns where to read on. */
  int mask(int start) {
    readUpTo = start;
    expression(start, true, false);
    return readUpTo;
  }

  /** Returns the end of the last literal. What follows it is still to be read. */
  int readUpTo() {
    return readUpTo;
  }

  /**
   * Masks what rows such as {@code ('a', 'b'), ('c', 'd')} give to the secret columns, and returns
   * their end.
   */
  int maskRows(int open, Columns columns) {
    readUpTo = open;
    int at = open;
    while (Chars.at(text, at) == '(') {
      int column = 0;
      do {
        boolean secret = columns.isSecret(column++) || lostCount;
        at = expression(at + 1, secret, true);
      } while (Chars.at(text, at) == ',');
      int comma = Chars.skipSpace(text, at + 1);
      if (Chars.at(text, at) != ')' || Chars.at(text, comma) != ',') {
        break;
      }
      at = Chars.skipSpace(text, comma + 1);
    }
    return at;
  }

  /**
   * Returns the end of an expression.
   *
   * @param inRow whether it is a row's, which only the row's own comma or parenthesis ends
   */
  private int expression(int start, boolean secret, boolean inRow) {
    int depth = 0;
    boolean afterOperand = false;
    boolean onlyNumbers = true;
    int at = Chars.skipSpace(text, start);
    int first = at;
    while (at < text.length() && at < Math.max(first, readUpTo) + Chars.SIGHT) {
      char c = text.charAt(at);
      int end = literal(at, secret);
      if (end > at) {
        afterOperand = true;
      } else if (startsComment(at) && (inRow || depth > 0 || !afterOperand)) {
        end = comment(at);
      } else if (Chars.isLetterOrDigit(c) || Chars.isOneOf(c, "_?$:@#%`\"")) {
        if (!inRow && endsExpression(at, depth, afterOperand)) {
          break;
        }
        end = operandEnd(at);
        onlyNumbers &= Chars.isDigit(c);
        if (secret
            && (onlyNumbers || text.startsWith("0x", at) || (at == first && lacksQuotes(at)))) {
          end = onlyNumbers ? end : Math.max(end, Shapes.opaqueWordEnd(text, at));
          readUpTo = scan.mask(at, end, MASK);
        }
        depth += Chars.isWordAt(text, at, "case") ? 1 : Chars.isWordAt(text, at, "end") ? -1 : 0;
        afterOperand = true;
      } else if (depth <= 0 && (inRow ? Chars.isOneOf(c, ",;)]}") : !goesOn(at, afterOperand))) {
        break;
      } else {
        afterOperand = Chars.isOneOf(c, ")]}");
        depth += afterOperand ? -1 : Chars.closerOf(c) != 0 ? 1 : 0;
        end = at + 1;
      }
      at = Chars.skipSpace(text, end);
    }
    return at;
  }

  private boolean endsExpression(int word, int depth, boolean afterOperand) {
    return depth <= 0
        ? afterOperand
            && Chars.isLetterOrDigit(text.charAt(word))
            && !Chars.isWordAt(text, word, "replace")
        : Chars.isWordAt(text, word, "where");
  }

  private boolean goesOn(int sign, boolean afterOperand) {
    char c = text.charAt(sign);
    return c == '['
        ? !afterOperand || text.charAt(sign - 1) > ' '
        : Chars.isOneOf(c, "(|+-*/.") && !startsComment(sign);
  }

  /** Returns the end of the comment that starts here. Its quotes and commas count for nothing. */
  private int comment(int start) {
    int end =
        text.charAt(start) == '-' ? Chars.lineEnd(text, start) : text.indexOf("*/", start + 2);
    end = end < 0 ? text.length() : end;
    scan.redactAlone(start + 2, end, TextKind.PLAIN);
    readUpTo = text.startsWith("*/", end) ? end + 2 : end;
    scan.around(start).skipTo(readUpTo);
    return readUpTo;
  }

  /** Knows a value that was joined into a statement without quotes, which no column resembles. */
  private boolean lacksQuotes(int word) {
    int end = Shapes.opaqueWordEnd(text, word);
    String value = text.substring(word, end);
    boolean subtracts = value.indexOf('-') > 0 && value.indexOf('-') >= value.length() - 3;
    return end > word
        && value.chars().noneMatch(c -> c == '_' || c == '.' || c == '+')
        && !subtracts
        && !Chars.isQuote(Chars.at(text, end))
        && Chars.at(text, Chars.skipBlanks(text, end)) != '('
        && scan.names.reach(text, word, end) == SecretNames.NOWHERE;
  }

  private boolean startsComment(int at) {
    return text.startsWith("--", at) || text.startsWith("/*", at);
  }

  private int operandEnd(int start) {
    int end = Chars.wordEnd(text, start + 1);
    while (Chars.isDigit(text.charAt(start))
        && Chars.isOneOf(Chars.at(text, end), ".-")
        && Chars.isDigit(Chars.at(text, end + 1))) {
      end = Chars.wordEnd(text, end + 1);
    }
    // As in #{name}, ${name} and "table"."column".
    char close = Chars.at(text, end) == '{' ? '}' : text.charAt(start) == '"' ? '"' : 0;
    for (int at = end; close != 0 && at < end + Chars.SIGHT && at < text.length(); at++) {
      if (text.charAt(at) == close) {
        return at + 1;
      }
    }
    return end;
  }

  /** Redacts the string that starts here, if one does, and returns its end. */
  private int literal(int start, boolean secret) {
    char c = text.charAt(start);
    if (c == '$') {
      return dollarQuoted(start, secret);
    } else if ((c | 32) == 'q' && Chars.at(text, start + 1) == '\'') {
      char open = Chars.at(text, start + 2);
      char close = open == '<' ? '>' : Chars.closerOf(open) == 0 ? open : Chars.closerOf(open);
      return delimited(Math.min(start + 3, text.length()), close + "'", secret);
    }
    Quote quote = Quote.startingAt(text, start);
    if (quote == null || isIdentifier(text, start) || closesStatement(quote)) {
      return start;
    }
    int end = quote.end(scan);
    int close = end < 0 ? scan.passage.endOfUnclosed(start) : end - 1 - quote.escapes();
    close = Math.max(close, quote.content());
    lostCount |= !secret && hasLoneQuote(quote, close);
    content(quote.content(), close, secret || lostCount);
    readUpTo = Math.max(end, close);
    scan.around(start).skipTo(readUpTo);
    return readUpTo;
  }

  /** Knows a part of {@code "table"."column"}. */
  static boolean isIdentifier(String text, int start) {
    Quote quote = Quote.startingAt(text, start);
    if (quote == null || quote.mark() != '"') {
      return false;
    }
    int dot = quote.next(text) + 1;
    return Chars.at(text, start - 1) == '.'
        || (Chars.at(text, dot) == '.' && Chars.at(text, dot + 1) > ' ');
  }

  private boolean closesStatement(Quote quote) {
    Quote enclosing = scan.around(quote.content() - 1 - quote.escapes()).quote();
    return enclosing != null && enclosing.closesAt(text, quote.content() - 1);
  }

  private boolean hasLoneQuote(Quote quote, int close) {
    for (int at = quote.content(); at < close; at++) {
      if (quote.isAt(text, at) && Chars.at(text, ++at) != quote.mark()) {
        return true;
      }
    }
    return false;
  }

  private int dollarQuoted(int start, boolean secret) {
    int tagEnd = Chars.wordEnd(text, start + 1);
    return Chars.at(text, tagEnd) == '$' && !Chars.isDigit(Chars.at(text, start + 1))
        ? delimited(tagEnd + 1, text.substring(start, Math.min(tagEnd + 1, start + 64)), secret)
        : start;
  }

  private int delimited(int content, String closer, boolean secret) {
    int close = text.indexOf(closer, content);
    content(content, close < 0 ? text.length() : close, secret);
    readUpTo = close < 0 ? text.length() : close + closer.length();
    return readUpTo;
  }

  private void content(int start, int end, boolean secret) {
    if (secret) {
      scan.masks.mask(start, end, MASK);
    } else {
      scan.redactAlone(start, end, TextKind.PLAIN);
    }
  }
}
