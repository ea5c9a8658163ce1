package dev.spanwise.internal.redact.names;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Names in parentheses, whose values follow in the same order, as in {@code (a, b)=(1, 2)}. */
public final class Columns {
  private static final int MAX_DEPTH = 3;

  private final BitSet secretFromEnd;
  private final int count;
  private final int start;

  private Columns(BitSet secretFromEnd, int count, int start) {
    this.secretFromEnd = secretFromEnd;
    this.count = count;
    this.start = start;
  }

  /** Returns the list that this parenthesis closes, if it has a secret's name. */
  public static @Nullable Columns endingAt(String text, int close, SecretNames names) {
    BitSet secret = new BitSet();
    int count = 0;
    int depth = 0;
    for (int at = close; at >= 0 && depth <= MAX_DEPTH; at--) {
      char c = text.charAt(at);
      if (c == '=' || c == '\'') {
        break;
      } else if (Chars.isNamePart(c)) {
        int end = at + 1;
        while (Chars.isNamePart(Chars.at(text, at - 1))) {
          at--;
        }
        int start = Chars.at(text, at - 1) == '\\' ? at + 1 : at; // after an escaped line break
        if (names.reach(text, start, end) >= SecretNames.ASSIGNMENT) {
          secret.set(count);
        }
      } else if (c == '(' && --depth == 0) {
        return secret.isEmpty() ? null : new Columns(secret, count + 1, at);
      }
      depth += c == ')' ? 1 : 0;
      count += c == ',' && depth == 1 ? 1 : 0;
    }
    return null;
  }

  public int start() {
    return start;
  }

  public boolean isSecret(int column) {
    return column >= count || secretFromEnd.get(count - 1 - column);
  }

  public int firstSecret() {
    return count - secretFromEnd.length();
  }
}
