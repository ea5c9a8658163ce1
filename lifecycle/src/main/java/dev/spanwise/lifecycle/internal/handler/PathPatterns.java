package dev.spanwise.lifecycle.internal.handler;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Patterns in which {@code *} is any text within a path segment and {@code **} is any text. A
 * closing {@code /**} also matches the path before it. Matching never backtracks.
 */
public final class PathPatterns {
  private final List<String> patterns = new ArrayList<>();

  public PathPatterns(List<String> given) {
    for (String pattern : given) {
      patterns.add(withoutOuterSlashes(pattern));
      if (pattern.endsWith("/**")) {
        patterns.add(withoutOuterSlashes(pattern.substring(0, pattern.length() - 3)));
      }
    }
  }

  public boolean matches(String path) {
    if (patterns.isEmpty()) {
      return false;
    }
    String text = withoutOuterSlashes(path);
    for (String pattern : patterns) {
      int literal = pattern.indexOf('*');
      if (literal < 0
          ? pattern.equals(text)
          : text.regionMatches(0, pattern, 0, literal) && matchesFrom(literal, pattern, text)) {
        return true;
      }
    }
    return false;
  }

  /** Tracks every position in the text that the pattern so far can have reached. */
  private static boolean matchesFrom(int start, String pattern, String text) {
    BitSet reached = new BitSet();
    reached.set(start);
    for (int p = start; p < pattern.length() && !reached.isEmpty(); p++) {
      char wanted = pattern.charAt(p);
      BitSet next = wanted == '*' ? reached : new BitSet();
      boolean crossesSegments = pattern.startsWith("**", p);
      for (int i = reached.nextSetBit(0); i >= 0 && i < text.length(); ) {
        char found = text.charAt(i);
        if (wanted == '*' ? crossesSegments || found != '/' : found == wanted) {
          next.set(i + 1);
        }
        i = reached.nextSetBit(i + 1);
      }
      reached = next;
    }
    return reached.get(text.length());
  }

  private static String withoutOuterSlashes(String path) {
    int start = path.startsWith("/") ? 1 : 0;
    int end = path.length() > start && path.endsWith("/") ? path.length() - 1 : path.length();
    return path.substring(start, end);
  }
}
