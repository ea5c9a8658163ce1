package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.scan.Masks.MASK;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.Columns;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.readers.Container.Kind;
import dev.spanwise.internal.redact.scan.Masks;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Scan;
import dev.spanwise.internal.redact.scan.SqlStatement;
import dev.spanwise.internal.redact.scan.Surroundings;
import dev.spanwise.internal.redact.scan.TextKind;

/**
 * Masks what follows a secret's name in free text, by one rule: up to the end that the enclosing
 * structure proves, and where nothing proves one, to the end of the line.
 *
 * <p>Each method starts from one of the {@link Joiners}, and returns where to read on.
 */
final class NamedValues {
  private final Scan scan;
  private final String text;

  /** A word is read again for other names in it, whose values may go on past its end. */
  private int maskedWordEnd;

  private int rowsReadUpTo;

  NamedValues(Scan scan) {
    this.scan = scan;
    this.text = scan.text;
  }

  int atSign(int sign) {
    Name name = Name.endingAt(text, Joiners.nameEndBeforeSign(text, sign), scan.names);
    if (name == null) {
      return sign + 1;
    }
    int signEnd = Joiners.signEnd(text, sign);
    int value = Chars.skipBlanks(text, signEnd);
    Surroundings around = scan.around(sign);
    Container container = Container.around(name, sign, around);
    if (container.kind() == Kind.QUERY
        || (name.reach() < SecretNames.ASSIGNMENT && Labels.isInForm(name, sign))) {
      return parameter(sign + 1, false);
    } else if (!Labels.marksBeforeSign(scan, name, sign, value)) {
      return signEnd;
    } else if (text.charAt(sign) == '=' && isColumn(name.start(), around)) {
      return new SqlLiterals(scan).mask(value);
    } else if (isPlaceholder(name, value) || isClosingQuote(value)) {
      return value;
    } else if (text.startsWith(Joiners.REJECTED_VALUE, value)) {
      return inBrackets(value + Joiners.REJECTED_VALUE.length(), 0);
    } else if (container.kind() == Kind.COMMAND_LINE) {
      return argument(signEnd);
    }
    return value(name, text.charAt(sign), value, container);
  }

  /** A parameter of a URL that is itself the value of a parameter. */
  int atEncodedSign(int sign) {
    int value = sign + 3;
    int start = Name.bareStart(text, sign);
    int reach = scan.names.reach(text, start, sign);
    boolean inQuery = start > 0 && Chars.isOneOf(SecretNames.charBefore(text, 0, start), "?&#");
    return reach >= (inQuery ? SecretNames.PROVEN_QUERY : SecretNames.QUERY)
        ? parameter(value, true)
        : value;
  }

  int atLiteral(int quoteAt) {
    int end = Joiners.nameEndBeforeLiteral(text, Quote.literalStart(text, quoteAt));
    Name name = Name.endingAt(text, end, scan.names);
    int start = quoteAt - Chars.backslashesBefore(text, quoteAt);
    if (name == null || !Labels.marksBeforeLiteral(name)) {
      return quoteAt + 1;
    }
    int joiner = Chars.skipSpace(text, end);
    Surroundings around = scan.around(end);
    SqlStatement statement = around.statement();
    if (Chars.isWordAt(text, joiner, Joiners.SQL_WORDS)) {
      return Math.max(quoteAt + 1, afterSqlWord(name, joiner, around));
    }
    boolean isAlias = text.charAt(quoteAt) == '"' && joiner == start && takesAlias(name, around);
    boolean isTable = statement != null && SqlLiterals.isIdentifier(text, start);
    boolean startsLine = text.substring(end, start).contains("\n") && statement == null;
    return isAlias || isTable || startsLine || isClosingQuote(start) ? quoteAt + 1 : quoted(start);
  }

  /** In a query, what stands in double quotes or brackets after a table or a column is an alias. */
  private boolean takesAlias(Name name, Surroundings around) {
    return around.statement() != null
        && (Chars.at(text, Chars.skipSpaceBack(text, name.start()) - 1) == ','
            || name.follows(name.has('.') ? "from join select" : "from join"));
  }

  private int afterSqlWord(Name name, int word, Surroundings around) {
    SqlStatement statement = around.statement();
    int value = Chars.wordEnd(text, word);
    if (statement == null) {
      return value;
    } else if (Chars.isWordAt(text, word, "for")) { // SET PASSWORD FOR 'ann'@'%' = 'x'
      while (value < word + Chars.SIGHT && Chars.at(text, value - 1) != '=') {
        value++;
      }
      boolean assigns = statement.mayDefineAccount() && Chars.at(text, value - 1) == '=';
      return assigns ? new SqlLiterals(scan).mask(value) : word;
    } else if (Chars.isWordAt(text, word, "as")) { // IDENTIFIED WITH mysql_native_password AS 'x'
      return name.follows("with") ? new SqlLiterals(scan).mask(value) : value;
    } else if (Chars.isWordAt(text, word, "not")) {
      value = Chars.wordEnd(text, Chars.skipSpace(text, value));
    }
    return statement.expectsColumnAt(name.start()) ? new SqlLiterals(scan).mask(value) : value;
  }

  /** Returns the bracket's own index if no secret's name stands before it. */
  int atBracket(int bracket) {
    Name name = Name.endingAt(text, Joiners.nameEndBeforeBracket(text, bracket), scan.names);
    return name != null
            && bracket >= maskedWordEnd
            && Labels.marksBeforeBracket(name, bracket)
            && !(bracket > name.end() && takesAlias(name, scan.around(bracket)))
        ? inBrackets(bracket + 1, 0)
        : bracket;
  }

  int atColumns(int close) {
    int open = close < rowsReadUpTo ? -1 : Joiners.valuesAfter(text, close);
    Columns columns = open < 0 ? null : Columns.endingAt(text, close, scan.names);
    if (columns == null) {
      return close + 1;
    }
    boolean assigns = text.charAt(Chars.skipSpace(text, close + 1)) == '=';
    if (assigns && !isColumn(columns.start(), scan.around(close + 1))) {
      return inBrackets(open + 1, columns.firstSecret());
    }
    SqlLiterals literals = new SqlLiterals(scan);
    rowsReadUpTo = literals.maskRows(open, columns);
    return literals.readUpTo();
  }

  /** Takes the index after the {@code BY} of {@code IDENTIFIED BY}. */
  int afterIdentifiedBy(int keyword, int end) {
    int value = Chars.skipSpace(text, end);
    SqlStatement statement = scan.around(end).statement();
    boolean isSql =
        text.startsWith("IDENTIFIED", keyword)
            || (statement != null && statement.mayDefineAccount());
    if (!isSql || value == end || Chars.isWordAt(text, value, "password random")) {
      return end;
    }
    value = Chars.isWordAt(text, value, "values") ? Chars.skipSpace(text, value + 6) : value;
    if (Quote.startingAt(text, value) != null) {
      return new SqlLiterals(scan).mask(value);
    } else if (SqlLiterals.isPlaceholder(text, value, true)) {
      return value;
    }
    int wordEnd = Words.end(scan, value); // Oracle takes a password without quotes
    return scan.mask(value, wordEnd - (Chars.at(text, wordEnd - 1) == ';' ? 1 : 0), MASK);
  }

  int atOption(int dash) {
    if (Chars.at(text, dash + 1) != '-' || Chars.isNamePart(Chars.at(text, dash - 1))) {
      return dash + 1;
    }
    int end = SecretNames.optionEnd(text, dash);
    boolean listed = text.startsWith(", ", end) && scan.around(dash).bracket() == '[';
    int value = Chars.skipBlanks(text, listed ? end + 1 : end);
    return value > end
            && !(Joiners.isSignAt(text, value) && Chars.at(text, value + 1) <= ' ')
            && !(text.startsWith("--", value) && Chars.at(text, value + 2) != '-')
            && !(Words.isOptionAt(text, value) && Chars.at(text, value + 2) <= ' ')
            && scan.names.reach(text, dash, end) >= SecretNames.ASSIGNMENT
            && !isClosingQuote(value)
        ? argument(value)
        : dash + 1;
  }

  /** Masks a JSON member's value that is not JSON, or is not followed by JSON. */
  int malformedMember(int name, int start) {
    Quote quote = new Quote('"', 0, name + 1);
    Container list = new Container(Kind.LIST, ",");
    return value(new Name(text, name, start, SecretNames.FIELD, quote), ':', start, list);
  }

  private int value(Name name, char sign, int start, Container container) {
    if (Chars.isQuote(Chars.at(text, start + 1)) && Quote.literalStart(text, start + 1) == start) {
      start += Chars.isAsciiLetter(text.charAt(start)) ? 1 : 0; // the letter of N'x'
    }
    Surroundings around = scan.around(start);
    ValueEnds ends = new ValueEnds(scan, around, container, sign);
    Quote quote = Quote.startingAt(text, start);
    if (quote != null) {
      char before = Chars.at(text, Chars.skipBlanksBack(text, name.start()) - 1);
      boolean isListed = around.bracket() != 0 && Chars.isOneOf(before, ",[{");
      int end = quote.end(scan);
      if (end < 0) {
        end = scan.passage.endOfUnclosed(start);
      } else if (isListed
          && !Joiners.isMemberAt(text, Chars.at(text, end) == ',' ? end + 1 : end)) {
        // More may follow before the list goes on, as in [Cookie:"a=1", "b=2"].
        end = Math.max(end, Chars.skipSpaceBack(text, ends.from(end, name)));
      }
      return scan.mask(start, end, quote.around(MASK));
    }
    boolean emptyInList = container.delimiters().equals(" ") && text.startsWith("= ", name.end());
    if (emptyInList && Joiners.isMemberAt(text, start, sign)) {
      return start;
    }
    int end = ends.from(start, name);
    int first = Math.min(end, Chars.skipSpace(text, start));
    end = Math.max(first, Chars.skipSpaceBack(text, end));
    if (name.quote() != null && around.bracket() != 0) {
      return scan.mask(first, end, name.quote().around(MASK));
    }
    boolean inForm = name.charBefore() == '&' || Chars.at(text, end) == '&';
    return scan.mask(first, end, inForm ? Masks.IN_URL : MASK);
  }

  private int quoted(int start) {
    Quote quote = Quote.startingAt(text, start);
    if (quote == null) {
      return start;
    }
    int end = quote.end(scan);
    return scan.mask(start, end < 0 ? scan.passage.endOfUnclosed(start) : end, quote.around(MASK));
  }

  private int parameter(int start, boolean encoded) {
    if (start < maskedWordEnd || isClosingQuote(start)) {
      return start;
    }
    Quote quote = Quote.startingAt(text, start);
    int rest = quote == null ? Shapes.pemEnd(text, start) : Math.max(start, quote.end(scan));
    scan.around(start).skipTo(rest);
    maskedWordEnd = scan.mask(start, Words.parameterEnd(scan, rest, encoded), Masks.IN_URL);
    return rest;
  }

  private int argument(int start) {
    if (start < maskedWordEnd) {
      return start;
    } else if (Quote.startingAt(text, start) != null) {
      return quoted(start);
    }
    maskedWordEnd = scan.mask(start, Words.argumentEnd(scan, start), MASK);
    return start;
  }

  /** Masks up to the closing bracket, and leaves out so many values at the start. */
  private int inBrackets(int start, int harmless) {
    ValueEnds ends = new ValueEnds(scan, scan.around(start), Container.of(Kind.LINE), '=');
    int end = ends.from(start, null);
    int first = start;
    for (int at = start, left = harmless; at < end && left > 0; at++) {
      if (text.charAt(at) == ',') {
        first = --left == 0 ? Math.min(end, Chars.skipBlanks(text, at + 1)) : first;
      }
    }
    scan.redactAlone(start, first, TextKind.PLAIN);
    scan.around(start).skipTo(first);
    return scan.mask(first, end, MASK);
  }

  private boolean isColumn(int start, Surroundings around) {
    SqlStatement statement = around.statement();
    return statement != null && statement.expectsColumnAt(start);
  }

  private boolean isPlaceholder(Name name, int value) {
    boolean named = scan.passage.kind() == TextKind.STATEMENT || name.follows("where");
    return SqlLiterals.isPlaceholder(text, value, named);
  }

  /** Knows a name at the end of a quoted text, as in {@code "password=" + value}. */
  private boolean isClosingQuote(int at) {
    Quote enclosing = scan.around(at).quote();
    int mark = Chars.skipBackslashes(text, at);
    return enclosing != null && mark < text.length() && enclosing.closesAt(text, mark);
  }
}
