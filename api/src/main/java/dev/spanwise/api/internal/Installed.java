package dev.spanwise.api.internal;

import org.jspecify.annotations.Nullable;

/** Holds the engine behind the facade. */
public final class Installed {
  private static volatile @Nullable SpanSource source;

  private Installed() {}

  /** Returns the installed engine, or null if spans are no-ops. */
  public static @Nullable SpanSource source() {
    return source;
  }

  public static synchronized void set(@Nullable SpanSource replacement) {
    source = replacement;
  }

  /** Removes an engine, unless another one has taken its place. */
  public static synchronized void remove(@Nullable SpanSource expected) {
    if (source == expected) {
      source = null;
    }
  }
}
