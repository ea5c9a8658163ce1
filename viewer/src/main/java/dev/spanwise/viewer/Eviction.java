package dev.spanwise.viewer;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Holds the store under its size cap by deleting whole traces, those that came first first. */
final class Eviction {
  private static final int MAX_TRACES_PER_ROUND = 200;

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
    long some =
        sql.number(
            "SELECT count(*) FROM (SELECT 1 FROM traces LIMIT ?)", 100 * MAX_TRACES_PER_ROUND);
    List<Long> ids = new ArrayList<>();
    sql.forEach(
        "SELECT id FROM traces WHERE id < ? AND (open_spans = 0 OR heard_ms < ?) ORDER BY id LIMIT ?",
        List.of(newest, heardBefore, Math.max(1, some / 100)),
        row -> ids.add(row.getLong(1)));
    return ids;
  }

  private static void delete(Sql sql, List<Long> traces) throws SQLException {
    for (String table : List.of("spans", "requests", "terms")) {
      for (long trace : traces) {
        sql.update(
            "DELETE FROM " + table + " WHERE rowid BETWEEN ? AND ?",
            TraceRow.range(trace).toArray());
      }
    }
    for (long trace : traces) {
      sql.update("DELETE FROM traces WHERE id = ?", trace);
    }
    for (String table : List.of("origins", "names")) {
      sql.update("DELETE FROM " + table + " WHERE last_trace < (SELECT min(id) FROM traces)");
    }
  }
}
