package dev.spanwise.viewer.internal.query;

import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.Terms;
import dev.spanwise.viewer.internal.store.Sql;
import dev.spanwise.viewer.internal.store.TraceRow;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** Finds traces for the list. It reads the index and the summaries, never a span. */
public final class TraceSearch {
  private static final int MAX_LIMIT = 5000;
  private static final int MAX_TERMS = 32;
  private static final int MAX_COMPLETIONS = 200;

  /** Up to this many matches are looked up; more are met sooner by a walk in the wanted order. */
  private static final int FEW_MATCHES = 4000;

  private final List<String> terms = new ArrayList<>();
  private final StringJoiner conditions = new StringJoiner(" AND ");
  private final String order;
  private final int limit;
  private final long nowMillis;

  public TraceSearch(Parameters parameters, long nowMillis) {
    parameters.allow(
        "service",
        "name",
        "route",
        "attr",
        "q",
        "status",
        "minDuration",
        "maxDuration",
        "from",
        "to",
        "sort",
        "limit");
    this.nowMillis = nowMillis;
    limit = parameters.count("limit", 100, MAX_LIMIT);
    order = parameters.choice("sort", "newest", "slowest").equals("slowest") ? "duration" : "start";
    parameters.all("attr").forEach(filter -> terms.add(Terms.attribute(filter)));
    parameters.all("route").forEach(route -> terms.add(Terms.route(route)));
    parameters.all("name").forEach(name -> terms.add(Terms.name(name)));
    Set<String> words = Terms.words(parameters.text("q"));
    terms.addAll(words);
    parameters.all("service").forEach(service -> terms.add(Terms.service(service)));
    if (terms.size() > MAX_TERMS) {
      throw Refusal.invalid("a search takes at most " + MAX_TERMS + " words and filters");
    }
    if (words.isEmpty() && !parameters.text("q").isBlank()) {
      throw Refusal.invalid("q must hold a letter or a digit");
    }
    between(
        "start_ns", parameters.timeNanos("from", 0), parameters.timeNanos("to", Long.MAX_VALUE));
    between(
        "duration_ns",
        parameters.durationNanos("minDuration", 0),
        parameters.durationNanos("maxDuration", Long.MAX_VALUE));
    long heardSince = nowMillis - TraceRow.ABANDONED_AFTER_MILLIS;
    conditions.add(
        switch (parameters.choice("status", "ok", "error", "running", "abandoned")) {
          case "ok" -> "errors = 0 AND open_spans = 0";
          case "error" -> "errors > 0";
          case "running" -> "open_spans > 0 AND heard_ms >= " + heardSince;
          case "abandoned" -> "open_spans > 0 AND heard_ms < " + heardSince;
          default -> "TRUE";
        });
  }

  private void between(String column, long least, long most) {
    conditions.add(column + " BETWEEN " + least + " AND " + most);
  }

  public void write(Sql sql, JsonGenerator json) throws SQLException {
    List<Long> ids = find(sql);
    json.writeStartObject()
        .writeNumberProperty("nowMillis", nowMillis)
        .writeBooleanProperty("storeIsEmpty", sql.number("SELECT max(id) FROM traces") == 0)
        .writeBooleanProperty("more", ids.size() > limit)
        .writeArrayPropertyStart("traces");
    for (long id : ids.subList(0, Math.min(limit, ids.size()))) {
      json.writeStartObject();
      sql.forEach(
          TraceRow.SELECT + "WHERE id = ?",
          List.of(id),
          row -> new TraceRow(row).writeProperties(json, nowMillis));
      json.writeEndObject();
    }
    json.writeEndArray().writeEndObject();
  }

  /** Returns one more than the limit, if there are that many. */
  private List<Long> find(Sql sql) throws SQLException {
    long base = sql.number("SELECT min(id) FROM traces");
    BitSet matches = matchTerms(sql, base);
    String source = "INDEXED BY traces_by_" + order + " WHERE ";
    if (matches != null && matches.cardinality() <= FEW_MATCHES) {
      source =
          matches.stream()
              .mapToObj(bit -> Long.toString(base + bit))
              .collect(Collectors.joining(",", "NOT INDEXED WHERE id IN (", ") AND "));
    }
    List<Long> ids = new ArrayList<>();
    try (ResultSet rows =
        sql.query(
            "SELECT id FROM traces " + source + conditions + " ORDER BY " + order + "_ns DESC")) {
      while (ids.size() <= limit && rows.next()) {
        long id = rows.getLong(1);
        if (matches == null || matches.get((int) (id - base))) {
          ids.add(id);
        }
      }
    }
    return ids;
  }

  /**
   * Returns the traces that have every term, as bits from the base, or null if no term is asked
   * for. FTS5's own AND does not serve, since the terms of a trace are spread over several rows.
   */
  private @Nullable BitSet matchTerms(Sql sql, long base) throws SQLException {
    BitSet all = null;
    for (String term : terms) {
      BitSet matches = new BitSet();
      for (String query : queries(sql, term)) {
        // As one value, because crossing into native code for each row costs more than the search.
        sql.forEach(
            "SELECT group_concat((rowid >> 24) - ?) || ',' FROM terms WHERE terms MATCH ?",
            List.of(base, query),
            row -> setBits(matches, row.getBytes(1)));
      }
      if (all != null) {
        matches.and(all);
      }
      all = matches;
      if (all.isEmpty()) {
        break;
      }
    }
    return all;
  }

  /** Spells a prefix out where it can: FTS5 reads a row for a prefix five times more slowly. */
  private static List<String> queries(Sql sql, String term) throws SQLException {
    if (!Terms.isPrefix(term)) {
      return List.of('"' + term + '"');
    }
    List<String> completions = new ArrayList<>();
    sql.forEach(
        "SELECT term FROM vocabulary WHERE term >= ?1 AND term < ?1 || char(0x10ffff) LIMIT ?2",
        List.of(term, MAX_COMPLETIONS + 1),
        row -> completions.add('"' + row.getString(1) + '"'));
    return completions.size() > MAX_COMPLETIONS ? List.of('"' + term + "\"*") : completions;
  }

  private static void setBits(BitSet bits, byte @Nullable [] commaTerminatedNumbers) {
    if (commaTerminatedNumbers == null) {
      return;
    }
    int number = 0;
    for (byte c : commaTerminatedNumbers) {
      if (c == ',') {
        bits.set(number);
        number = 0;
      } else {
        number = number * 10 + (c - '0');
      }
    }
  }
}
