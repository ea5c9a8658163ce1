package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.Redactor.MASK;

import dev.spanwise.api.internal.Log;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The user's patterns, with a limit on their work, since a pattern can backtrack without end. */
final class ValuePatterns {
  private static final long READS_PER_CHARACTER = 200;
  private static final long SPARE_READS = 10_000;

  private final List<Pattern> patterns;

  ValuePatterns(List<Pattern> patterns) {
    this.patterns = List.copyOf(patterns);
  }

  boolean matches(String text) {
    return !mask(text).equals(text);
  }

  String mask(String text) {
    for (Pattern pattern : patterns) {
      try {
        text = mask(pattern, text);
      } catch (TooMuchWork | StackOverflowError gaveUp) {
        Log.SHARED.warnOnce(
            "slow redaction pattern",
            "A redaction pattern backtracks too much on some text, which is masked whole. Bound"
                + " its repetitions, as in \\w{1,64} for \\w+.");
        return MASK;
      }
    }
    return text;
  }

  private static String mask(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(new MeteredText(text));
    StringBuilder result = null;
    int copied = 0;
    while (matcher.find()) {
      if (matcher.end() > matcher.start() && !isWithinMask(text, matcher.start(), matcher.end())) {
        result = result == null ? new StringBuilder(text.length()) : result;
        result.append(text, copied, matcher.start()).append(MASK);
        copied = matcher.end();
      }
    }
    return result == null ? text : result.append(text, copied, text.length()).toString();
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
