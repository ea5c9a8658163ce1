package dev.spanwise.viewer.internal.store;

import com.google.protobuf.ByteString;
import dev.spanwise.viewer.internal.model.Batch;
import dev.spanwise.viewer.internal.model.Origin;
import dev.spanwise.viewer.internal.model.ReceivedSpan;
import dev.spanwise.viewer.internal.model.Terms;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Writes one batch: its spans, and all that is derived from them. */
final class SpanWriter {
  static final int MAX_SPANS_PER_TRACE = 500_000;

  private final Batch batch;
  private final Map<ByteString, String> preparedTerms = new HashMap<>();
  private final Map<Origin, Long> originIds = new HashMap<>();
  private final Map<Long, Long> lastTraceOfOrigin = new HashMap<>();
  private final Map<Name, Long> lastTraceOfName = new HashMap<>();

  private record Name(String service, String name) {}

  /** Does ahead, outside the store's lock, what is right unless some span is already stored. */
  SpanWriter(Batch batch) {
    this.batch = batch;
    batch
        .traces()
        .forEach(
            (traceId, spans) -> {
              if (spans.stream().noneMatch(span -> span.open)) {
                preparedTerms.put(traceId, Terms.of(spans, batch.memory));
              }
            });
  }

  void write(Sql sql) throws SQLException {
    long lastTrace = sql.number("SELECT max(id) FROM traces");
    // FTS5 flushes whenever a row id falls or another statement opens a savepoint, so the index is
    // written last and in order.
    Map<Long, String> terms = new TreeMap<>();
    for (Map.Entry<ByteString, List<ReceivedSpan>> entry : batch.traces().entrySet()) {
      byte[] traceId = entry.getKey().toByteArray();
      TraceRow stored = TraceRow.find(sql, traceId);
      TraceRow trace = stored != null ? stored : new TraceRow(++lastTrace, traceId);
      writeTrace(sql, trace, entry.getValue(), terms);
    }
    for (Map.Entry<Long, Long> origin : lastTraceOfOrigin.entrySet()) {
      sql.update(
          "UPDATE origins SET last_trace = max(last_trace, ?) WHERE id = ?",
          origin.getValue(),
          origin.getKey());
    }
    for (Map.Entry<Name, Long> name : lastTraceOfName.entrySet()) {
      sql.update(
          """
          INSERT INTO names VALUES (?, ?, ?)
          ON CONFLICT DO UPDATE SET last_trace = max(last_trace, excluded.last_trace)
          """,
          name.getKey().service(),
          name.getKey().name(),
          name.getValue());
    }
    for (Map.Entry<Long, String> row : terms.entrySet()) {
      sql.update("INSERT INTO terms (rowid, text) VALUES (?, ?)", row.getKey(), row.getValue());
    }
  }

  private void writeTrace(
      Sql sql, TraceRow trace, List<ReceivedSpan> spans, Map<Long, String> terms)
      throws SQLException {
    boolean isNew = trace.spans() == 0;
    Set<Long> seen = new HashSet<>();
    Map<Long, ReceivedSpan> finished = new LinkedHashMap<>();
    for (ReceivedSpan span : spans) {
      boolean mayBeStored = !seen.add(span.spanId) || !isNew;
      long row = put(sql, trace, span, mayBeStored);
      if (row != 0 && span.open) {
        terms.put(row, Terms.of(List.of(span), batch.memory));
      } else if (row != 0) {
        terms.remove(row);
        finished.put(row, span);
      }
    }
    if (!finished.isEmpty()) {
      String prepared = preparedTerms.get(spans.get(0).span.getTraceId());
      terms.put(
          finished.keySet().iterator().next(),
          prepared != null && finished.size() == spans.size()
              ? prepared
              : Terms.of(List.copyOf(finished.values()), batch.memory));
      RequestWriter.write(sql, trace.id, isNew, finished);
    }
    trace.save(sql);
  }

  /** Returns the span's row id, or 0 if it was not stored. */
  private long put(Sql sql, TraceRow trace, ReceivedSpan span, boolean mayBeStored)
      throws SQLException {
    long row = 0;
    if (mayBeStored) {
      try (ResultSet stored =
          sql.query(
              "SELECT id, coalesce(heard_ms, -1), marks FROM spans WHERE id >> 24 = ? AND span_id = ?",
              trace.id,
              span.spanId)) {
        if (stored.next()) {
          long heardMillis = stored.getLong(2);
          if (heardMillis < 0 || (span.open && span.heardMillis < heardMillis)) {
            return 0;
          }
          row = stored.getLong(1);
          trace.removeOpen(stored.getInt(3));
        }
      }
    }
    if (row != 0) {
      sql.update("DELETE FROM spans WHERE id = ?", row);
      sql.update("DELETE FROM terms WHERE rowid = ?", row);
    } else if (trace.spans() < MAX_SPANS_PER_TRACE) {
      row = trace.nextSpanRow();
    } else {
      batch.reject("a trace holds at most " + MAX_SPANS_PER_TRACE + " spans");
      return 0;
    }
    long origin = originId(sql, span.origin);
    sql.update(
        """
        INSERT INTO spans (id, span_id, parent_id, origin, name, start_ns, end_ns, marks, heard_ms, body)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        """,
        row,
        span.spanId,
        span.parentId,
        origin,
        span.span.getName(),
        span.start,
        span.end,
        span.marks,
        span.open ? span.heardMillis : null,
        span.body);
    trace.add(span);
    lastTraceOfOrigin.merge(origin, trace.id, Math::max);
    // An open span may yet be renamed, and its first name should not be offered for good.
    if (!span.open) {
      Name name = new Name(span.origin.service.name(), span.span.getName());
      lastTraceOfName.merge(name, trace.id, Math::max);
    }
    return row;
  }

  private long originId(Sql sql, Origin origin) throws SQLException {
    Long id = originIds.get(origin);
    if (id == null) {
      Object body = origin.body();
      sql.update(
          "INSERT OR IGNORE INTO origins (body, service, last_trace) VALUES (?, ?, 0)",
          body,
          origin.service.name());
      id = sql.number("SELECT id FROM origins WHERE body = ?", body);
      originIds.put(origin, id);
    }
    return id;
  }
}
