package dev.spanwise.viewer.internal.query;

import dev.spanwise.viewer.internal.model.Phase;
import dev.spanwise.viewer.internal.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import tools.jackson.core.JsonGenerator;

/** Count, errors, percentiles and time by phase for each route. */
public final class RouteStats {
  private static final int MAX_REQUESTS = 200_000;
  private static final int MAX_ROUTES = 500;
  private static final String SELECT =
      Phase.ALL.stream()
          .map(Phase::column)
          .collect(
              Collectors.joining(
                  ", ",
                  "SELECT service, route, duration_ns, error, ",
                  """
                   FROM requests WHERE start_ns BETWEEN ?1 AND ?2 AND (?3 = '' OR service = ?3)
                  ORDER BY id DESC LIMIT ?4
                  """));

  private final List<Object> arguments;
  private final Map<Route, List<Request>> routes = new HashMap<>();

  private record Route(String service, String name) {}

  private static final class Request {
    final long duration;
    final boolean error;
    final long[] phases = new long[Phase.ALL.size()];

    Request(ResultSet row) throws SQLException {
      duration = row.getLong(3);
      error = row.getInt(4) != 0;
      for (int i = 0; i < phases.length; i++) {
        phases[i] = row.getLong(5 + i);
      }
    }
  }

  public RouteStats(Parameters parameters) {
    parameters.allow("service", "from", "to");
    arguments =
        List.of(
            parameters.timeNanos("from", 0),
            parameters.timeNanos("to", Long.MAX_VALUE),
            parameters.text("service"),
            MAX_REQUESTS);
  }

  public void write(Sql sql, JsonGenerator json) throws SQLException {
    sql.forEach(
        SELECT,
        arguments,
        row ->
            routes
                .computeIfAbsent(
                    new Route(row.getString(1), row.getString(2)), r -> new ArrayList<>())
                .add(new Request(row)));
    int requests = routes.values().stream().mapToInt(List::size).sum();
    json.writeStartObject()
        .writeBooleanProperty("more", requests == MAX_REQUESTS || routes.size() > MAX_ROUTES)
        .writeArrayPropertyStart("routes");
    routes.entrySet().stream()
        .sorted(Comparator.comparing(route -> -route.getValue().size()))
        .limit(MAX_ROUTES)
        .forEach(route -> writeRoute(json, route.getKey(), route.getValue()));
    json.writeEndArray().writeEndObject();
  }

  private static void writeRoute(JsonGenerator json, Route route, List<Request> requests) {
    requests.sort(Comparator.comparingLong(request -> request.duration));
    json.writeStartObject()
        .writeStringProperty("service", route.service())
        .writeStringProperty("route", route.name())
        .writeNumberProperty("count", requests.size())
        .writeNumberProperty("errors", requests.stream().filter(r -> r.error).count());
    for (int percent : new int[] {50, 95, 99}) {
      json.writeNumberProperty(
          "p" + percent + "Nanos", requests.get(rank(percent, requests.size())).duration);
    }
    writePhases(json, "phases", requests);
    writePhases(json, "slowPhases", requests.subList(rank(95, requests.size()), requests.size()));
    json.writeEndObject();
  }

  /** The nearest-rank method, so that a percentile is always the duration of a real request. */
  private static int rank(int percent, int count) {
    return (percent * count + 99) / 100 - 1;
  }

  private static void writePhases(JsonGenerator json, String name, List<Request> requests) {
    json.writeObjectPropertyStart(name);
    long other = mean(requests, request -> request.duration);
    for (int i = 0; i < Phase.ALL.size(); i++) {
      int index = i;
      long nanos = mean(requests, request -> request.phases[index]);
      json.writeNumberProperty(Phase.ALL.get(i).key(), nanos);
      other = Math.max(0, other - nanos);
    }
    json.writeNumberProperty("other", other).writeEndObject();
  }

  private static long mean(List<Request> requests, ToLongFunction<Request> nanos) {
    return Math.round(requests.stream().mapToDouble(nanos::applyAsLong).average().orElse(0));
  }
}
