package dev.spanwise.viewer.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.viewer.internal.formats.OtlpJsonWriter;
import dev.spanwise.viewer.internal.formats.OtlpProtobuf;
import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.ReceivedSpan;
import dev.spanwise.viewer.internal.store.Sql;
import dev.spanwise.viewer.internal.store.TraceRow;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.Span;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;

/** Writes one stored trace in the forms that the API offers, a span at a time. */
public final class TraceReader {
  private static final int SPANS_PER_LINE = 1000;

  private final Sql sql;
  private final TraceRow trace;
  private final JsonGenerator json;

  public TraceReader(Sql sql, String traceId, JsonGenerator json) throws SQLException {
    if (!traceId.matches("\\p{XDigit}{32}")) {
      throw Refusal.invalid("a trace id has 32 hex digits, unlike " + Refusal.quote(traceId));
    }
    TraceRow found = TraceRow.find(sql, HexFormat.of().parseHex(traceId));
    if (found == null) {
      throw Refusal.notFound("no trace has the id " + traceId);
    }
    this.sql = sql;
    this.trace = found;
    this.json = json;
  }

  public void writeSummary(long nowMillis) {
    json.writeStartObject().writeNumberProperty("nowMillis", nowMillis);
    trace.writeProperties(json, nowMillis);
    json.writeEndObject();
  }

  /** Writes what the waterfall needs of every span, and no more. */
  public void writeOutline(long nowMillis) throws SQLException {
    json.writeStartObject().writeNumberProperty("nowMillis", nowMillis);
    trace.writeProperties(json, nowMillis);
    json.writeNumberProperty("abandonedAfterMillis", TraceRow.ABANDONED_AFTER_MILLIS);
    json.writeArrayPropertyStart("rows");
    // SQLite writes each row, since a call into it for each column would take most of the time.
    sql.forEach(
        """
        SELECT json_array(format('%016x', span_id), iif(parent_id, format('%016x', parent_id), ''),
          name, origin, start_ns - ?3, end_ns - start_ns, marks, heard_ms)
        FROM spans WHERE id BETWEEN ?1 AND ?2
        """,
        Stream.concat(TraceRow.range(trace.id).stream(), Stream.of(trace.start())).toList(),
        row -> json.writeRawValue(new String(row.getBytes(1), UTF_8)));
    json.writeEndArray().writeObjectPropertyStart("services");
    sql.forEach(
        "SELECT id, service FROM origins WHERE id IN (SELECT origin FROM spans WHERE id BETWEEN ? AND ?)",
        TraceRow.range(trace.id),
        row -> json.writeStringProperty(row.getString(1), row.getString(2)));
    json.writeEndObject().writeEndObject();
  }

  public void writeOtlp(boolean aiOnly, boolean asLines) throws SQLException {
    String filter = aiOnly ? " AND marks & " + ReceivedSpan.AI : "";
    writeOtlp(
        "id BETWEEN ? AND ?" + filter,
        TraceRow.range(trace.id),
        asLines ? SPANS_PER_LINE : Integer.MAX_VALUE);
  }

  public void writeSpan(String spanId) throws SQLException {
    long row =
        spanId.matches("\\p{XDigit}{16}")
            ? sql.number(
                "SELECT id FROM spans WHERE id >> 24 = ? AND span_id = ?",
                trace.id,
                HexFormat.fromHexDigitsToLong(spanId))
            : 0;
    if (row == 0) {
      throw Refusal.notFound("the trace has no span with the id " + Refusal.quote(spanId));
    }
    writeOtlp("id = ?", List.of(row), 1);
  }

  private void writeOtlp(String condition, List<Long> arguments, int spansPerDocument)
      throws SQLException {
    OtlpJsonWriter otlp = new OtlpJsonWriter(json);
    String query = "SELECT origin, body FROM spans WHERE " + condition + " ORDER BY origin, id";
    try (ResultSet rows = sql.query(query, arguments.toArray())) {
      long origin = 0;
      for (int written = 0; rows.next(); written++) {
        if (written > 0 && written % spansPerDocument == 0) {
          otlp.endDocument();
          origin = 0;
        }
        if (origin != rows.getLong(1)) {
          origin = rows.getLong(1);
          sql.forEach(
              "SELECT body FROM origins WHERE id = ?",
              List.of(origin),
              row -> otlp.origin(OtlpProtobuf.stored(ResourceSpans.parser(), row.getBytes(1))));
        }
        otlp.message(OtlpProtobuf.stored(Span.parser(), rows.getBytes(2)));
      }
    }
    otlp.endDocument();
  }

  /** Writes the ids of the spans that hold a text anywhere, in any case. */
  public void writeMatches(String text) throws SQLException {
    TextFinder finder = new TextFinder(text);
    json.writeStartObject().writeArrayPropertyStart("spanIds");
    sql.forEach(
        """
        SELECT span_id, service, spans.body FROM spans JOIN origins ON origins.id = origin
        WHERE spans.id BETWEEN ? AND ?
        """,
        TraceRow.range(trace.id),
        row -> {
          String spanId = HexFormat.of().toHexDigits(row.getLong(1));
          if (spanId.equalsIgnoreCase(text)
              || finder.isIn(row.getString(2))
              || finder.isIn(OtlpProtobuf.stored(Span.parser(), row.getBytes(3)))) {
            json.writeString(spanId);
          }
        });
    json.writeEndArray().writeEndObject();
  }
}
