package dev.spanwise.viewer.internal.store;

import dev.spanwise.viewer.internal.model.ReceivedSpan;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** A trace's summary: one row of the table of traces. */
public final class TraceRow {
  /** A span's row id is its trace's, followed by this many bits for its order of arrival. */
  static final int SPAN_BITS = 24;

  /** Senders repeat an open span every 10 s, so this is three missed beats. */
  public static final long ABANDONED_AFTER_MILLIS = 30_000;

  public static final String SELECT =
      """
      SELECT id, trace_id, revision, start_ns, end_ns, spans, open_spans, errors, ai_spans, tokens,
        heard_ms, head_id, head_is_root, head_start_ns, name, service FROM traces
      """;

  public final long id;
  private final byte[] traceId;
  private long revision;
  private long start = Long.MAX_VALUE;
  private long end;
  private long spans;
  private long openSpans;
  private long errors;
  private long aiSpans;
  private long tokens;
  private long heardMillis;
  private long headId;
  private boolean headIsRoot;
  private long headStart;
  private String name = "";
  private String service = "";

  TraceRow(long id, byte[] traceId) {
    this.id = id;
    this.traceId = traceId;
  }

  /** Reads a row of {@link #SELECT}. */
  public TraceRow(ResultSet row) throws SQLException {
    this(row.getLong(1), row.getBytes(2));
    revision = row.getLong(3);
    start = row.getLong(4);
    end = row.getLong(5);
    spans = row.getLong(6);
    openSpans = row.getLong(7);
    errors = row.getLong(8);
    aiSpans = row.getLong(9);
    tokens = row.getLong(10);
    heardMillis = row.getLong(11);
    headId = row.getLong(12);
    headIsRoot = row.getBoolean(13);
    headStart = row.getLong(14);
    name = row.getString(15);
    service = row.getString(16);
  }

  public static @Nullable TraceRow find(Sql sql, byte[] traceId) throws SQLException {
    try (ResultSet row = sql.query(SELECT + "WHERE trace_id = ?", (Object) traceId)) {
      return row.next() ? new TraceRow(row) : null;
    }
  }

  /** The first and the last row id that a trace's spans, requests and terms can have. */
  public static List<Long> range(long id) {
    return List.of(id << SPAN_BITS, ((id + 1) << SPAN_BITS) - 1);
  }

  long spans() {
    return spans;
  }

  public long start() {
    return start;
  }

  /** Counts a new span, and returns its row id. */
  long nextSpanRow() {
    return (id << SPAN_BITS) + spans++;
  }

  /** Takes back what {@link #add} counted for the open form of a span. */
  void removeOpen(int marks) {
    openSpans--;
    aiSpans -= (marks & ReceivedSpan.AI) != 0 ? 1 : 0;
  }

  void add(ReceivedSpan span) {
    revision++;
    start = Math.min(start, Math.min(span.start, span.end));
    end = Math.max(end, Math.max(span.start, span.end));
    aiSpans += span.has(ReceivedSpan.AI) ? 1 : 0;
    if (span.open) {
      openSpans++;
      heardMillis = Math.max(heardMillis, span.heardMillis);
    } else {
      errors += span.has(ReceivedSpan.ERROR) ? 1 : 0;
      tokens += span.tokens();
    }
    boolean root = span.parentId == 0;
    if (headId == 0
        || headId == span.spanId
        || (root == headIsRoot ? span.start < headStart : root)) {
      headId = span.spanId;
      headIsRoot = root;
      headStart = span.start;
      name = span.span.getName();
      service = span.origin.service.name();
    }
  }

  private long duration() {
    return Math.max(end, openSpans > 0 ? heardMillis * 1_000_000 : 0) - start;
  }

  void save(Sql sql) throws SQLException {
    sql.update(
        """
        REPLACE INTO traces (id, trace_id, revision, start_ns, end_ns, duration_ns, spans,
          open_spans, errors, ai_spans, tokens, heard_ms, head_id, head_is_root, head_start_ns,
          name, service)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        """,
        id,
        traceId,
        revision,
        start,
        end,
        duration(),
        spans,
        openSpans,
        errors,
        aiSpans,
        tokens,
        heardMillis,
        headId,
        headIsRoot ? 1 : 0,
        headStart,
        name,
        service);
  }

  public void writeProperties(JsonGenerator json, long nowMillis) {
    boolean heard = nowMillis - heardMillis <= ABANDONED_AFTER_MILLIS;
    json.writeStringProperty("traceId", HexFormat.of().formatHex(traceId))
        .writeStringProperty("name", name)
        .writeStringProperty("service", service)
        .writeStringProperty("state", openSpans == 0 ? "finished" : heard ? "running" : "abandoned")
        .writeStringProperty("startTimeUnixNano", Long.toString(start))
        .writeNumberProperty("durationNanos", duration())
        .writeNumberProperty("spans", spans)
        .writeNumberProperty("openSpans", openSpans)
        .writeNumberProperty("errors", errors)
        .writeNumberProperty("aiSpans", aiSpans)
        .writeNumberProperty("tokens", tokens)
        .writeBooleanProperty("hasRoot", headIsRoot)
        .writeNumberProperty("revision", revision);
  }
}
