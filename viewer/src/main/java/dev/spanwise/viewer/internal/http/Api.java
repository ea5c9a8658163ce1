package dev.spanwise.viewer.internal.http;

import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.query.Parameters;
import dev.spanwise.viewer.internal.query.RouteStats;
import dev.spanwise.viewer.internal.query.TraceReader;
import dev.spanwise.viewer.internal.query.TraceSearch;
import dev.spanwise.viewer.internal.store.Sql;
import dev.spanwise.viewer.internal.store.Store;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JsonGenerator;

/** The JSON API under /api, as docs/viewer.md describes it. */
final class Api {
  private static final Pattern TRACE_PATH =
      Pattern.compile("/api/traces/([^/]+)(?:/(summary|outline|matches)|/spans/([^/]+))?");
  private static final int MAX_NAMES = 1000;

  private final Store store;

  Api(Store store) {
    this.store = store;
  }

  void get(Exchange exchange) throws IOException {
    long now = store.nowMillis();
    Parameters parameters = new Parameters(exchange.query(), now);
    exchange.sendJson(
        json ->
            store.read(
                sql -> {
                  switch (exchange.path()) {
                    case "/api/traces" -> new TraceSearch(parameters, now).write(sql, json);
                    case "/api/routes" -> new RouteStats(parameters).write(sql, json);
                    case "/api/names" -> writeNames(sql, parameters, json);
                    default -> writeTrace(sql, exchange, parameters, json);
                  }
                }));
  }

  private void writeTrace(Sql sql, Exchange exchange, Parameters parameters, JsonGenerator json)
      throws SQLException {
    Matcher path = TRACE_PATH.matcher(exchange.path());
    if (!path.matches()) {
      throw Refusal.notFound("the API has no " + Refusal.quote(exchange.path()));
    }
    TraceReader trace = new TraceReader(sql, path.group(1), json);
    if (path.group(3) != null) {
      trace.writeSpan(path.group(3));
      return;
    }
    switch (Objects.requireNonNullElse(path.group(2), "")) {
      case "summary" -> trace.writeSummary(store.nowMillis());
      case "outline" -> trace.writeOutline(store.nowMillis());
      case "matches" -> {
        parameters.allow("q");
        trace.writeMatches(parameters.text("q"));
      }
      default -> {
        parameters.allow("only", "download");
        boolean aiOnly = parameters.choice("only", "ai").equals("ai");
        String format = parameters.choice("download", "json", "jsonl");
        if (!format.isEmpty()) {
          exchange.setHeader(
              "Content-Disposition",
              "attachment; filename=\"trace-" + path.group(1) + "." + format + '"');
        }
        trace.writeOtlp(aiOnly, format.equals("jsonl"));
      }
    }
  }

  private static void writeNames(Sql sql, Parameters parameters, JsonGenerator json)
      throws SQLException {
    parameters.allow("service");
    json.writeStartObject().writeArrayPropertyStart("services");
    sql.forEach(
        "SELECT DISTINCT service FROM origins ORDER BY 1 LIMIT ?",
        List.of(MAX_NAMES),
        row -> json.writeString(row.getString(1)));
    json.writeEndArray().writeArrayPropertyStart("names");
    sql.forEach(
        "SELECT DISTINCT name FROM names WHERE ?1 = '' OR service = ?1 ORDER BY 1 LIMIT ?2",
        List.of(parameters.text("service"), MAX_NAMES),
        row -> json.writeString(row.getString(1)));
    json.writeEndArray().writeEndObject();
  }
}
