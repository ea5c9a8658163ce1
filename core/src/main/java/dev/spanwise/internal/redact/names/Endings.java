package dev.spanwise.internal.redact.names;

/**
 * The last letters of all secret names, as bits. Every sign in every text is tried against these,
 * so most tries must end after three characters.
 */
final class Endings {
  private static final int FEWEST = 3;
  private static final int MOST = 6;
  private static final int BITS = 5;
  private static final int HALF = 1 << (FEWEST * BITS);

  /** By a hash of its letters, a bit for each ending of a name. */
  private final long[] parts = new long[2 * HALF / Long.SIZE];

  /** The same for each name that has no more letters, or none that are read here. */
  private final long[] wholes = new long[2 * HALF / Long.SIZE];

  /** Whether some name of the user's is too short or too unusual for the tables. */
  private boolean anyOdd;

  /** Takes a name's letters and digits, in lower case. */
  void add(String word) {
    int packed = 0;
    for (int count = 1; count <= Math.max(FEWEST, Math.min(MOST, word.length())); count++) {
      char c = Chars.at(word, word.length() - count);
      anyOdd |= !Chars.isAsciiLetter(c);
      packed = packed << BITS | (c & 31);
      set(parts, packed);
    }
    set(wholes, packed);
  }

  /** Passes over punctuation and a last number. Leaves escapes and encodings to a closer look. */
  boolean mayEndBefore(String text, int end) {
    return !endsInHarmlessLetters(text, end) && mayEndByLoop(text, end);
  }

  /** The usual case, without a loop: a word, or a JSON key, whose last letters end no name. */
  private boolean endsInHarmlessLetters(String text, int end) {
    if (anyOdd || end < FEWEST + 3 || end > text.length()) {
      return false;
    }
    end -= text.charAt(end - 1) == '"' ? 1 : 0;
    char last = text.charAt(end - 1);
    char second = text.charAt(end - 2);
    char third = text.charAt(end - 3);
    char before = text.charAt(end - 4);
    return Chars.isAsciiLetter(last)
        && Chars.isAsciiLetter(second)
        && Chars.isAsciiLetter(third)
        && !has(parts, ((last & 31) << BITS | (second & 31)) << BITS | (third & 31))
        && before != '%'
        && before != '\\'
        && text.charAt(end - 5) != '%';
  }

  private boolean mayEndByLoop(String text, int end) {
    int count = 0;
    int packed = 0;
    for (int at = end - 1; !anyOdd && at >= 0 && at >= end - SecretNames.WINDOW; at--) {
      char c = text.charAt(at);
      if (Chars.isAsciiLetter(c)) {
        packed = packed << BITS | (c & 31);
        if (++count >= FEWEST && !has(parts, packed)) {
          return isEscaped(text, at);
        } else if (count == MOST || (count >= FEWEST && has(wholes, packed))) {
          return true;
        }
      } else if (c == '%'
          || c > 127
          || (c == '\\' && Chars.isAsciiLetter(Chars.at(text, at + 1)))) {
        return true;
      } else if (count > 0 && Chars.isDigit(c)) {
        return isEscaped(text, at);
      }
    }
    return anyOdd;
  }

  private static boolean isEscaped(String text, int at) {
    char before = Chars.at(text, at - 1);
    return before == '%' || before == '\\' || Chars.at(text, at - 2) == '%';
  }

  private static void set(long[] bits, int packed) {
    bits[hash(packed) >>> 6] |= 1L << hash(packed);
  }

  private static boolean has(long[] bits, int packed) {
    return (bits[hash(packed) >>> 6] >>> hash(packed) & 1) != 0;
  }

  private static int hash(int packed) {
    // Three letters are their own hash, and longer endings share the other half of the table.
    return packed < HALF ? packed : HALF | (packed * 0x9E3779B1) >>> 17;
  }
}
