package dev.spanwise.internal.redact.scan;

import dev.spanwise.internal.redact.names.Chars;
import org.jspecify.annotations.Nullable;

/**
 * Follows what is open on a line: brackets, quotes, a URL's query, an SQL statement. It is moved
 * only as far as a secret, and reads each character once.
 */
public final class Surroundings {
  /** Past this depth the outermost is forgotten. */
  private static final int MAX_OPEN = 32;

  private final String text;
  private final TextKind kind;
  private final SqlStatement statement;
  private final char[] openers = new char[MAX_OPEN];
  private final @Nullable Quote[] quotes = new Quote[MAX_OPEN];
  private int depth;
  private int statementDepth;
  private int at;
  private int lineStart;
  private boolean inQuery;
  private boolean inUrl;
  private boolean inWebUrl = true;

  Surroundings(String text, TextKind kind) {
    this.text = text;
    this.kind = kind;
    this.statement = new SqlStatement(text, kind == TextKind.STATEMENT);
    this.inQuery = kind == TextKind.QUERY;
  }

  public int lineStart() {
    return lineStart;
  }

  /** Returns whether this word has had a question mark. */
  public boolean inQuery() {
    return inQuery;
  }

  /** Returns whether this word has had a scheme. */
  public boolean inUrl() {
    return inUrl;
  }

  /** Returns whether a {@code #} starts a fragment, as it does not in a database's URL. */
  public boolean mayHaveFragment() {
    return inWebUrl && kind != TextKind.QUERY;
  }

  /** Returns the innermost open quote. */
  public @Nullable Quote quote() {
    int index = innermostQuote();
    return index < 0 ? null : quotes[index];
  }

  /** Returns the innermost open bracket, or 0 if there is none or a quote is further in. */
  public char bracket() {
    return depth == 0 || quotes[depth - 1] != null ? 0 : openers[depth - 1];
  }

  /** Returns how many such brackets are open. */
  public int count(char opener) {
    int count = 0;
    for (int i = 0; i < depth; i++) {
      count += openers[i] == opener ? 1 : 0;
    }
    return count;
  }

  /** Returns the statement whose own words stand here, outside its literals. */
  public @Nullable SqlStatement statement() {
    // Square and curly brackets after a statement hold a log's list of its parameters.
    boolean inList = depth > statementDepth && Chars.isOneOf(bracket(), "[{");
    return statement.isOpenAt(at)
            && innermostQuote() < statementDepth
            && (!inList || statement.isCertain())
        ? statement
        : null;
  }

  public void skipTo(int end) {
    for (; at < end; at++) {
      if (text.charAt(at) == '\n') {
        lineStart = at + 1;
      }
    }
  }

  void advanceTo(int end) {
    for (; at < end; at++) {
      char c = text.charAt(at);
      switch (c) {
        case '\n', '\r' -> newLine();
        case ' ', '\t' -> newWord();
        case '(', '[', '{' -> open(c, null);
        case ')', ']', '}' -> closeBracket(c);
        case '"', '\'' -> quote(c);
        case '?' -> inQuery = true;
        case ':' -> colon();
        default -> readStatement();
      }
    }
  }

  private void readStatement() {
    boolean inLiteral = statement.isOpenAt(at) && innermostQuote() >= statementDepth;
    if (!inLiteral && statement.read(at)) {
      statementDepth = depth;
    }
  }

  private void newLine() {
    lineStart = at + 1;
    newWord();
    if (kind != TextKind.STATEMENT) {
      depth = 0;
      statementDepth = 0;
    }
  }

  private void newWord() {
    if (kind != TextKind.QUERY && kind != TextKind.URL) {
      inQuery = false;
      inUrl = false;
      inWebUrl = true;
    }
  }

  private void colon() {
    readStatement();
    if (text.startsWith("://", at) && !inQuery) {
      inUrl = true;
      inWebUrl = Chars.wordBefore(text, at, "http https") >= 0;
    }
  }

  private void open(char opener, @Nullable Quote quote) {
    if (depth == MAX_OPEN) {
      depth--;
      System.arraycopy(openers, 1, openers, 0, depth);
      System.arraycopy(quotes, 1, quotes, 0, depth);
    }
    openers[depth] = opener;
    quotes[depth++] = quote;
  }

  private void closeBracket(char closer) {
    for (int i = depth - 1; i >= 0 && quotes[i] == null; i--) {
      if (Chars.closerOf(openers[i]) == closer) {
        closeFrom(i);
        return;
      }
    }
  }

  private void quote(char mark) {
    boolean beforeWord = Chars.isLetterOrDigit(Chars.at(text, at + 1));
    for (int i = depth - 1; i >= 0; i--) {
      Quote open = quotes[i];
      if (open != null && open.isAt(text, at)) {
        if (Chars.at(text, at + 1) == mark && at > open.content() && open.escapes() == 0) {
          at++; // doubled
        } else if (!beforeWord) {
          closeFrom(i);
        }
        return;
      }
    }
    if (Quote.looksOpening(text, at)) {
      open(mark, new Quote(mark, Chars.backslashesBefore(text, at), at + 1));
    }
  }

  private void closeFrom(int index) {
    depth = index;
    if (depth < statementDepth) {
      statementDepth = 0;
      statement.close();
    }
  }

  private int innermostQuote() {
    int index = depth - 1;
    while (index >= 0 && quotes[index] == null) {
      index--;
    }
    return index;
  }
}
