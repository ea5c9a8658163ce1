package dev.spanwise.internal.redact.scan;

import dev.spanwise.internal.redact.names.Chars;

/**
 * Tells SQL from prose, word by word. An unquoted word after a secret's name is left alone in SQL,
 * so the statement has to prove itself by its verb, its clause and the word before the name.
 */
public final class SqlStatement {
  private static final String VERBS = "select insert update delete merge upsert with";
  private static final String ACCOUNT_VERBS = "create alter grant";
  private static final String OTHER_VERBS = "call exec execute begin declare replace explain";
  private static final String BEFORE_A_CONDITION = "where on having and or not when";

  private enum Part {
    NONE,
    VERB,
    TABLES,
    ASSIGNMENTS,
    CONDITION,

    /** A statement about accounts, which takes its passwords after keywords. */
    DEFINITION,

    /** Known to be SQL throughout. */
    ALL
  }

  private final String text;
  private Part part = Part.NONE;

  /** Whether the text was sent to a database, and its first word is yet to come. */
  private boolean mayBeAll;

  private int commentEnd;

  // "On" and "when" are English too, and start a condition only after the word that calls for them.
  private boolean hasJoin;
  private boolean hasCase;

  SqlStatement(String text, boolean sentToDatabase) {
    this.text = text;
    this.mayBeAll = sentToDatabase;
  }

  boolean isOpenAt(int at) {
    return part != Part.NONE && at >= commentEnd;
  }

  public boolean mayDefineAccount() {
    return part == Part.DEFINITION || part == Part.ALL;
  }

  /** Returns whether a column's name can start here. */
  public boolean expectsColumnAt(int start) {
    int gap = Chars.skipSpaceBack(text, start);
    char before = Chars.at(text, gap - 1);
    return switch (part) {
      case ALL -> true;
      case ASSIGNMENTS ->
          before == ',' || opensGroup(gap) || follows(gap, "set update when and or");
      case CONDITION -> opensGroup(gap) || follows(gap, BEFORE_A_CONDITION);
      case VERB, TABLES -> hasCase && follows(gap, "when");
      default -> false;
    };
  }

  void close() {
    part = Part.NONE;
    hasJoin = false;
    hasCase = false;
  }

  /** Returns whether the text is SQL to its end, whatever stands in it. */
  boolean isCertain() {
    return part == Part.ALL;
  }

  /** A parenthesis that stands apart after an operand is a remark, such as a list of parameters. */
  private boolean opensGroup(int gap) {
    if (Chars.at(text, gap - 1) != '(') {
      return false;
    }
    int before = Chars.skipSpaceBack(text, gap - 1);
    return before == gap - 1
        || Chars.isOneOf(Chars.at(text, before - 1), "(,=")
        || follows(before, BEFORE_A_CONDITION)
        || follows(before, "set then else if in");
  }

  /** Takes in one character that is outside any literal. Returns whether a statement starts. */
  boolean read(int at) {
    char c = text.charAt(at);
    if (at < commentEnd) {
      return false;
    } else if (c == '/' || c == '-') {
      readComment(at);
    } else if ((c == ';' || (c == ':' && Chars.at(text, at + 1) <= ' ')) && part != Part.ALL) {
      close(); // a label's colon starts what a log adds to a statement
    } else if (part != Part.ALL
        && Chars.isAsciiLetter(c)
        && !Chars.isNamePart(Chars.at(text, at - 1))) {
      boolean wasOpen = part != Part.NONE;
      readWord(at);
      return !wasOpen && part != Part.NONE;
    }
    return false;
  }

  private void readComment(int at) {
    if (part == Part.NONE && !mayBeAll) {
      return;
    } else if (text.startsWith("/*", at)) {
      int close = text.indexOf("*/", at + 2);
      commentEnd = close < 0 ? text.length() : close + 2;
    } else if (text.startsWith("--", at)) {
      commentEnd = Chars.lineEnd(text, at);
    }
  }

  private void readWord(int at) {
    if (part != Part.NONE) {
      hasJoin |= Chars.isWordAt(text, at, "join straight_join using");
      hasCase |= Chars.isWordAt(text, at, "case");
    }
    if (part == Part.NONE) {
      part = startingAt(at);
      mayBeAll = false;
    } else if (Chars.isWordAt(text, at, "update") && updatesTable(at)) {
      part = Part.ASSIGNMENTS;
    } else if (Chars.isWordAt(text, at, "from into join")) {
      part = Part.TABLES;
    } else if (part == Part.VERB || part == Part.DEFINITION) {
      return;
    } else if (Chars.isWordAt(text, at, hasJoin ? "where on having" : "where having")) {
      part = Part.CONDITION;
    } else if (Chars.isWordAt(text, at, "set update")) {
      part = Part.ASSIGNMENTS;
    }
  }

  private Part startingAt(int at) {
    if (Chars.at(text, Chars.wordEnd(text, at)) > ' ' || isInSentence(at)) {
      return Part.NONE;
    }
    boolean plain = Chars.isWordAt(text, at, VERBS);
    boolean accounts = Chars.isWordAt(text, at, ACCOUNT_VERBS) || setsPassword(at);
    if (accounts && namesAccount(at)) {
      return Part.DEFINITION; // it has no columns, and some databases take a password unquoted
    } else if (mayBeAll && (plain || accounts || Chars.isWordAt(text, at, OTHER_VERBS))) {
      return Part.ALL;
    } else if (Chars.isWordAt(text, at, "update") && updatesTable(at)) {
      return Part.ASSIGNMENTS;
    }
    return accounts ? Part.DEFINITION : plain ? Part.VERB : Part.NONE;
  }

  /** After another word a verb is taken for English, unless it is in capitals or "select *". */
  private boolean isInSentence(int verb) {
    return Chars.isLetterOrDigit(Chars.at(text, Chars.skipBlanksBack(text, verb) - 1))
        && !Character.isUpperCase(Chars.at(text, verb + 1))
        && !Chars.startsWithIgnoringCase(text, verb, "select *");
  }

  private boolean namesAccount(int verb) {
    return Chars.isWordAt(
        text, Chars.skipSpace(text, Chars.wordEnd(text, verb)), "user role login");
  }

  private boolean setsPassword(int at) {
    return Chars.startsWithIgnoringCase(text, at, "set password for ");
  }

  /** Matches {@code update table [as] [alias] set}, but not "update failed to set". */
  private boolean updatesTable(int verb) {
    int at = Chars.wordEnd(text, verb);
    for (int words = 0; words < 4; words++) {
      at = Chars.skipSpace(text, at);
      if (Chars.isWordAt(text, at, "set")) {
        return words > 0;
      } else if (Chars.isWordAt(text, at, "to not and then cannot will would must the")) {
        return false;
      }
      int limit = at + Chars.SIGHT;
      for (char c = Chars.at(text, at);
          at < limit && (Chars.isNamePart(c) || Chars.isOneOf(c, "\"`[]$#"));
          c = Chars.at(text, at)) {
        at++;
      }
    }
    return false;
  }

  private boolean follows(int gap, String keywords) {
    return Chars.wordBefore(text, gap, keywords) >= 0;
  }
}
