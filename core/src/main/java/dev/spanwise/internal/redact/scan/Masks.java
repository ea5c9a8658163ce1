package dev.spanwise.internal.redact.scan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds the redacted text from left to right, and copies nothing until something changes. Names
 * and patterns both read the original, so that neither hides a secret from the other.
 */
public final class Masks {
  public static final String MASK = "[REDACTED]";

  /** The HTTP conventions' mask, which keeps a URL valid. */
  public static final String IN_URL = "REDACTED";

  private final String text;
  private final boolean @Nullable [] matched;
  private @Nullable StringBuilder result;
  private int copied;
  private int lastMaskEnd = -1;

  Masks(Passage passage) {
    this.text = passage.text();
    this.matched = passage.matched();
  }

  /** As {@link #replace}, but leaves alone what is a mask already, or one that a limit has cut. */
  public void mask(int start, int end, String mask) {
    int length = end - start;
    boolean isMask =
        text.regionMatches(start, mask, 0, length)
            && (length == mask.length() || end == text.length());
    if (length > 0 && !isMask && !(length == IN_URL.length() && text.startsWith(IN_URL, start))) {
      replace(start, end, mask);
    }
  }

  /** A part that overlaps the last one becomes one with it. */
  public void replace(int start, int end, String replacement) {
    if (start >= copied) {
      append(copyUpTo(start), replacement);
    }
    copied = Math.max(copied, end);
  }

  public boolean isMatched(int at) {
    return matched != null && at < matched.length && matched[at];
  }

  /** Hands over the patterns' matches in a part, which the caller then answers for. */
  public boolean @Nullable [] takeMatches(int start, int end) {
    for (int at = start; matched != null && at < end; at++) {
      if (matched[at]) {
        boolean[] taken = Arrays.copyOfRange(matched, start, end);
        Arrays.fill(matched, start, end, false);
        return taken;
      }
    }
    return null;
  }

  public String result() {
    if (result == null && matched == null) {
      return text;
    }
    String safe = copyUpTo(text.length()).toString();
    return safe.equals(text) ? text : safe;
  }

  private StringBuilder copyUpTo(int end) {
    if (result == null) {
      result = new StringBuilder(text.length());
    }
    for (int at = copied; matched != null && at < end; at++) {
      if (matched[at]) {
        append(result.append(text, copied, at), MASK);
        copied = at + 1;
      }
    }
    return result.append(text, copied, end);
  }

  private void append(StringBuilder to, String replacement) {
    boolean isMask = replacement.equals(MASK);
    if (!isMask || to.length() != lastMaskEnd) {
      to.append(replacement);
    }
    lastMaskEnd = isMask ? to.length() : -1;
  }
}
