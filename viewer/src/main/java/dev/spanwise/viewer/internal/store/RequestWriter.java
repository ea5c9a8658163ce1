package dev.spanwise.viewer.internal.store;

import dev.spanwise.viewer.internal.model.Phase;
import dev.spanwise.viewer.internal.model.ReceivedSpan;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the table of requests, whichever comes first: a request's span or those of its phases. */
final class RequestWriter {
  private static final String INSERT =
      "INSERT INTO requests (id, service, route, start_ns, duration_ns, error) VALUES (?, ?, ?, ?, ?, ?)";
  private static final String SET_PHASES =
      Phase.ALL.stream()
          .map(phase -> phase.column() + " = ?")
          .collect(
              Collectors.joining(
                  ", ",
                  "UPDATE requests SET ",
                  " WHERE id = (SELECT id FROM spans WHERE id >> 24 = ? AND span_id = ?)"));
  private static final String STORED_PHASES =
      Phase.ALL.stream()
          .map(phase -> "name GLOB '" + phase.spanNamePrefix + "*'")
          .collect(
              Collectors.joining(
                  " OR ",
                  "SELECT parent_id, name, end_ns - start_ns FROM spans WHERE id BETWEEN ? AND ? AND (",
                  ")"));

  /** By the span id of a request, the nanoseconds of each phase. */
  private final Map<Long, Map<Phase, Long>> times = new HashMap<>();

  private RequestWriter() {}

  /** Takes the spans of one trace that just finished, by row id. */
  static void write(Sql sql, long trace, boolean isNew, Map<Long, ReceivedSpan> finished)
      throws SQLException {
    RequestWriter requests = new RequestWriter();
    for (Map.Entry<Long, ReceivedSpan> entry : finished.entrySet()) {
      ReceivedSpan span = entry.getValue();
      if (span.route != null) {
        sql.update(
            INSERT,
            entry.getKey(),
            span.origin.service.name(),
            span.route,
            span.start,
            Math.max(0, span.end - span.start),
            span.marks & ReceivedSpan.ERROR);
        requests.times.putIfAbsent(span.spanId, new HashMap<>());
      } else if (span.phase != null && !isNew) {
        requests.times.putIfAbsent(span.parentId, new HashMap<>());
      }
    }
    if (isNew) {
      finished.values().forEach(s -> requests.add(s.parentId, s.phase, s.end - s.start));
    } else if (!requests.times.isEmpty()) {
      sql.forEach(
          STORED_PHASES,
          TraceRow.range(trace),
          row -> requests.add(row.getLong(1), Phase.of(row.getString(2)), row.getLong(3)));
    }
    requests.save(sql, trace);
  }

  private void add(long parentId, @Nullable Phase phase, long nanos) {
    Map<Phase, Long> phases = times.get(parentId);
    if (phases != null && phase != null && nanos > 0) {
      phases.merge(phase, nanos, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
    }
  }

  private void save(Sql sql, long trace) throws SQLException {
    for (Map.Entry<Long, Map<Phase, Long>> request : times.entrySet()) {
      List<Long> arguments = new ArrayList<>();
      Phase.ALL.forEach(phase -> arguments.add(request.getValue().getOrDefault(phase, 0L)));
      arguments.add(trace);
      arguments.add(request.getKey());
      sql.update(SET_PHASES, arguments.toArray());
    }
  }
}
