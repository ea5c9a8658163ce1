package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.scan.Masks.MASK;

import dev.spanwise.api.internal.support.Log;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The user's patterns, with a limit on their work, since a pattern can backtrack without end. */
final class ValuePatterns {
  private static final long READS_PER_CHARACTER = 200;
  private static final long SPARE_READS = 10_000;

  private final List<Pattern> patterns;

  ValuePatterns(List<Pattern> patterns) {
    this.patterns = List.copyOf(patterns);
  }

  boolean matches(String text) {
    return mark(text, false, null) != null;
  }

  /**
   * Marks the characters that a pattern matches, and returns null if there are none.
   *
   * @param cut whether the text went on, so that the start of a match is marked too
   * @param marked what is marked already, which is added to
   */
  boolean @Nullable [] mark(String text, boolean cut, boolean @Nullable [] marked) {
    for (Pattern pattern : patterns) {
      try {
        Matcher matcher = pattern.matcher(new MeteredText(text));
        while (matcher.find()) {
          marked = mark(text, matcher.start(), matcher.end(), marked);
        }
      } catch (TooMuchWork | StackOverflowError gaveUp) {
        return mark(text, giveUp(), text.length(), marked);
      }
    }
    return cut ? mark(text, undecidedFrom(text), text.length(), marked) : marked;
  }

  /** Returns the first place where a match may start if the text goes on, or else its length. */
  int undecidedFrom(String text) {
    int first = text.length();
    for (Pattern pattern : patterns) {
      try {
        Matcher matcher = pattern.matcher(new MeteredText(text));
        matcher.useTransparentBounds(true).useAnchoringBounds(false);
        for (int at = 0; at < first; ) {
          boolean found = matcher.region(at, text.length()).lookingAt();
          if (matcher.hitEnd() && !(found && matcher.end() == text.length())) {
            first = at;
          }
          at = found ? Math.max(at + 1, matcher.end()) : at + 1;
        }
      } catch (TooMuchWork | StackOverflowError gaveUp) {
        return giveUp();
      }
    }
    return first;
  }

  /** Returns the start of the text, since nothing after it can be trusted. */
  private static int giveUp() {
    Log.SHARED.warnOnce(
        "slow redaction pattern",
        "A redaction pattern backtracks too much on some text, which is masked whole. Bound"
            + " its repetitions, as in \\w{1,64} for \\w+.");
    return 0;
  }

  private static boolean @Nullable [] mark(
      String text, int start, int end, boolean @Nullable [] marked) {
    if (end > start && !isWithinMask(text, start, end)) {
      marked = marked == null ? new boolean[text.length()] : marked;
      Arrays.fill(marked, start, end, true);
    }
    return marked;
  }

  private static boolean isWithinMask(String text, int start, int end) {
    for (int at = end - MASK.length(); at <= start; at++) {
      if (text.startsWith(MASK, at)) {
        return true;
      }
    }
    return false;
  }

  private static final class MeteredText implements CharSequence {
    private final String text;
    private long readsLeft;

    MeteredText(String text) {
      this.text = text;
      this.readsLeft = SPARE_READS + READS_PER_CHARACTER * text.length();
    }

    @Override
    public char charAt(int index) {
      if (--readsLeft < 0) {
        throw new TooMuchWork();
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  private static final class TooMuchWork extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooMuchWork() {
      super(null, null, false, false);
    }
  }
}
