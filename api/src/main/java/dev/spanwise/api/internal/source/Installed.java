package dev.spanwise.api.internal.source;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the engine behind the facade. Null stands for one that makes no spans. */
public final class Installed {
  /** The engines whose owners will remove them, oldest first. */
  private static final List<@Nullable SpanSource> OPEN = new ArrayList<>();

  private static volatile @Nullable SpanSource source;

  private Installed() {}

  /** Returns the installed engine, ready to start a span, or null if spans are no-ops. */
  public static @Nullable SpanSource source() {
    SpanSource installed = source;
    return installed != null && FirstUse.ofContexts() ? installed : null;
  }

  /** Installs an engine until another takes its place. */
  public static synchronized void set(@Nullable SpanSource replacement) {
    if (replacement != null) {
      FirstUse.ofSpans();
    }
    source = replacement;
  }

  /** Installs an engine that comes back when later ones are removed, until it is removed itself. */
  public static synchronized void add(@Nullable SpanSource opened) {
    OPEN.add(opened);
    set(opened);
  }

  /** Forgets an engine. If it was the installed one, the newest that is still open takes over. */
  public static synchronized void remove(@Nullable SpanSource closed) {
    int added = OPEN.lastIndexOf(closed);
    if (added >= 0) {
      OPEN.remove(added);
    }
    if (source == closed && (closed != null || added >= 0)) {
      source = OPEN.isEmpty() ? null : OPEN.get(OPEN.size() - 1);
    }
  }
}
