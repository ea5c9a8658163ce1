package dev.spanwise.internal.redact.scan;

import dev.spanwise.internal.redact.names.Chars;
import org.jspecify.annotations.Nullable;

/**
 * A text to redact: a whole value, or a JSON string, a literal or a message within one.
 *
 * @param cut whether the text went on past its end
 * @param nesting the number of passages around this one
 * @param matched the characters that a user's pattern has matched, or null for none
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Passage(
    String text, TextKind kind, boolean cut, int nesting, boolean @Nullable [] matched) {
  public Passage(String text, TextKind kind, boolean cut) {
    this(text, kind, cut, 0, null);
  }

  public Passage inner(String part, TextKind partKind, int end, boolean @Nullable [] partMatched) {
    return new Passage(part, partKind, cut && end >= text.length(), nesting + 1, partMatched);
  }

  public Passage withMatches(boolean @Nullable [] all) {
    return new Passage(text, kind, cut, nesting, all);
  }

  /** Returns where a value ends whose quote or bracket, which is here, is never closed. */
  public int endOfUnclosed(int open) {
    return cut || kind == TextKind.MESSAGE ? text.length() : Chars.lineEnd(text, open);
  }
}
