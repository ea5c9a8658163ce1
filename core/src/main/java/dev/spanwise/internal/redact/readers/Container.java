package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.scan.Quote;
import dev.spanwise.internal.redact.scan.Surroundings;

/**
 * What holds a secret's name and value. It is decided from what stands before the value, which the
 * secret cannot change. Only then is the value read, and only this container's delimiter ends it.
 *
 * @param delimiters those of a list. The first member has none before it, and so has several to
 *     choose from, the likeliest first.
 */
record Container(Kind kind, String delimiters) {
  /** Stands for a comma with white space after it. */
  static final char SPACED_COMMA = '\u0001';

  private static final String IN_BRACKETS = SPACED_COMMA + ",";

  enum Kind {
    /** {@code ?a=1&password=x&b=2} */
    QUERY,

    /** {@code tool --password x add} */
    COMMAND_LINE,

    /** {@code [a=1, password=x, b=2]}, {@code a=1;password=x;b=2} or {@code a=1 password=x b=2} */
    LIST,

    /** A header or an entry of YAML: the line, and the deeper lines after it. */
    BLOCK,

    /** Nothing proves an end but the quotes or brackets around, if there are any. */
    LINE
  }

  static Container of(Kind kind) {
    return new Container(kind, "");
  }

  static Container around(Name name, int sign, Surroundings around) {
    String text = name.text();
    char joiner = text.charAt(sign);
    boolean tight = joiner == '=' && sign == name.end();
    if (tight && isInQuery(name, around)) {
      return of(Kind.QUERY);
    } else if (tight && isOption(name)) {
      // One argument alone may have blanks, which no shell has split.
      return name.start() == 0 ? new Container(Kind.LIST, "-") : of(Kind.COMMAND_LINE);
    }
    char delimiter = delimiterBefore(name, joiner, around.bracket() != 0);
    if (name.reach() == SecretNames.HEADER && Chars.isOneOf(delimiter, "; ")) {
      delimiter = 0; // its own value has those
    }
    if (around.bracket() != 0) {
      // A list may lie inside one member of another, as a URL's properties do.
      return new Container(Kind.LIST, delimiter == 0 ? IN_BRACKETS : String.valueOf(delimiter));
    } else if (delimiter != 0) {
      return new Container(Kind.LIST, String.valueOf(delimiter));
    } else if (tight && mayStartList(name, around)) {
      return new Container(Kind.LIST, SPACED_COMMA + ";& ");
    }
    return of(joiner == ':' && name.startsLine() ? Kind.BLOCK : Kind.LINE);
  }

  private static boolean isInQuery(Name name, Surroundings around) {
    char before = name.charBefore();
    boolean inWord = Chars.at(name.text(), name.start() - 2) > ' ';
    return (around.inQuery() && (name.start() == 0 || Chars.isOneOf(before, "?&;")))
        || (before == '#' && inWord)
        || (before == ';' && Chars.startsWithIgnoringCase(name.text(), name.start(), "jsessionid"));
  }

  private static boolean isOption(Name name) {
    return name.text().charAt(name.start()) == '-'
        && name.charBefore() <= ' '
        && name.reach() != SecretNames.HEADER;
  }

  /** A line of a properties file or of an environment holds one value, whatever is in it. */
  private static boolean mayStartList(Name name, Surroundings around) {
    Quote quote = around.quote();
    boolean isVariable = name.has('_') && Character.isUpperCase(name.text().charAt(name.end() - 1));
    return (name.startsLine() || (quote != null && quote.content() == name.start()))
        && name.reach() != SecretNames.HEADER
        && !isVariable
        && !name.has('.');
  }

  /** Returns what separates this member from the one before it, or 0. */
  static char delimiterBefore(Name name, char joiner, boolean inBrackets) {
    String text = name.text();
    int gap = Chars.skipBlanksBack(text, name.start());
    char last = Chars.at(text, gap - 1);
    if (gap == name.start()) {
      return Chars.isOneOf(last, ",;&|") ? last : 0;
    } else if (Chars.isOneOf(last, ",;|")) {
      return last == ',' ? SPACED_COMMA : last;
    }
    boolean blanksCanSeparate = joiner == '=' || inBrackets;
    for (int at = gap - 1; at > gap - Chars.SIGHT && Chars.at(text, at) > ' '; at--) {
      char c = text.charAt(at);
      if (c == ';') {
        return c; // the name has two words
      } else if (at < gap - 1 && Chars.isQuote(c) && Quote.looksOpening(text, at)) {
        break; // that word is the first of a quoted text
      } else if (blanksCanSeparate && (at == gap - 1 ? Chars.isQuote(c) : c == joiner)) {
        return ' ';
      }
    }
    return 0;
  }
}
