package dev.spanwise.viewer.internal.model;

import dev.spanwise.viewer.internal.io.MemoryBudget;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gathers one row of the search index. Its terms can take many times the room of their text. */
final class IndexRow {
  /** A term in a set takes far more than as text, and one that stands twice does no harm. */
  private static final int MAX_REMEMBERED = 10_000;

  private final MemoryBudget.Lease memory;
  private final Set<String> recent = new HashSet<>();
  private final List<String> parts = new ArrayList<>();

  IndexRow(MemoryBudget.Lease memory) {
    this.memory = memory;
  }

  /** Returns false if the term is known to be in the row already. */
  boolean add(String term) {
    if (recent.size() == MAX_REMEMBERED) {
      String part = String.join(" ", recent);
      // It is copied once more when the parts are joined.
      memory.charge(2L * part.length());
      parts.add(part);
      recent.clear();
    }
    return recent.add(term);
  }

  String text() {
    String last = String.join(" ", recent);
    memory.charge(last.length());
    parts.add(last);
    return String.join(" ", parts);
  }
}
