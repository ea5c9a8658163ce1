package dev.spanwise.viewer.internal.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Holds the store under its size cap by deleting whole traces, those that came first first. */
final class Eviction {
  private static final int MAX_TRACES_PER_ROUND = 1000;

  private Eviction() {}

  static void shrink(Sql sql, long maxBytes, long nowMillis) throws SQLException {
    // The index grows a little at the commit, so it is left a fiftieth of the room.
    long maxPages = maxBytes / sql.number("PRAGMA page_size") * 49 / 50;
    if (sql.number("PRAGMA page_count") <= maxPages) {
      return;
    }
    while (sql.number("PRAGMA page_count") - sql.number("PRAGMA freelist_count") > maxPages) {
      // A running trace goes last, since the rest of it would come back as a fragment.
      List<Long> oldest = oldest(sql, nowMillis - TraceRow.ABANDONED_AFTER_MILLIS);
      if (oldest.isEmpty()) {
        oldest = oldest(sql, Long.MAX_VALUE);
      }
      if (oldest.isEmpty()) {
        break;
      }
      delete(sql, oldest);
    }
    long excess = sql.number("PRAGMA page_count") - maxPages;
    if (excess > 0) {
      sql.script("PRAGMA incremental_vacuum(" + excess + ")");
    }
  }

  /** At most a hundredth of the traces, and never the newest, whose id the next one counts from. */
  private static List<Long> oldest(Sql sql, long heardBefore) throws SQLException {
    long newest = sql.number("SELECT max(id) FROM traces");
    long some = sql.number("SELECT count(*) FROM traces");
    List<Long> ids = new ArrayList<>();
    sql.forEach(
        "SELECT id FROM traces WHERE id < ? AND (open_spans = 0 OR heard_ms < ?) ORDER BY id LIMIT ?",
        List.of(newest, heardBefore, Math.max(1, Math.min(MAX_TRACES_PER_ROUND, some / 100))),
        row -> ids.add(row.getLong(1)));
    return ids;
  }

  private static void delete(Sql sql, List<Long> traces) throws SQLException {
    // Neighbours go in one statement, and nearly always all are neighbours.
    for (int from = 0, to = 0; from < traces.size(); from = ++to) {
      while (to + 1 < traces.size() && traces.get(to + 1) == traces.get(to) + 1) {
        to++;
      }
      delete(sql, traces.get(from), traces.get(to));
    }
    deleteUnused(sql, traces.get(traces.size() - 1));
  }

  /** Deletes what no later trace uses, unless an earlier one that was spared does. */
  private static void deleteUnused(Sql sql, long lastEvicted) throws SQLException {
    long lastRow = TraceRow.range(lastEvicted).get(1);
    sql.update(
        """
        DELETE FROM origins WHERE last_trace <= ? AND id NOT IN (SELECT origin FROM spans WHERE id <= ?)
        """,
        lastEvicted,
        lastRow);
    sql.update(
        """
        DELETE FROM names WHERE last_trace <= ? AND json_array(service, name) NOT IN (
          SELECT json_array(service, name) FROM spans JOIN origins ON origins.id = origin
          WHERE spans.id <= ?)
        """,
        lastEvicted,
        lastRow);
  }

  private static void delete(Sql sql, long first, long last) throws SQLException {
    sql.update("DELETE FROM traces WHERE id BETWEEN ? AND ?", first, last);
    for (String table : List.of("spans", "requests", "terms")) {
      sql.update(
          "DELETE FROM " + table + " WHERE rowid BETWEEN ? AND ?",
          TraceRow.range(first).get(0),
          TraceRow.range(last).get(1));
    }
  }
}
