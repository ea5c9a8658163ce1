package dev.spanwise.benchmarks.viewer;

import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Ingests a million spans, searches them, and opens a trace of 100,000. */
final class ViewerBenchmark {
  private static final int TRACES = 111_112;
  private static final int SPANS = 9 * TRACES;
  private static final String LARGE_TRACE = "ab".repeat(16);
  private static final List<String> FILTERS =
      List.of(
          "",
          "sort=slowest",
          "service=service1",
          "name=Arguments:resolve",
          "status=error",
          "status=running",
          "minDuration=500ms",
          "from=50m&to=40m",
          "attr=user.id=user77",
          "attr=http.request.method=GET",
          "q=timeout",
          "q=user",
          "q=thing+guard",
          "q=absent",
          "service=service1&service=service2",
          "service=service1&name=Arguments:resolve&attr=http.request.method=GET&q=guard&status=error&minDuration=100ms");

  private ViewerBenchmark() {}

  /** Takes the viewer's jar and Chromium's executable. */
  public static void main(String[] arguments) throws IOException, SQLException {
    Path folder = Files.createTempDirectory("spanwise-viewer-benchmark");
    try {
      run(arguments[0], Path.of(arguments[1]), folder);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private static void run(String jar, Path chromium, Path folder) throws IOException, SQLException {
    Workload workload = new Workload();
    List<byte[]> bodies = workload.requests(TRACES);
    double bare = SPANS / insertBare(folder.resolve("bare.db"), bodies);
    System.out.printf("bare SQLite: %,.0f spans/s%n", bare);
    try (ViewerProcess viewer = new ViewerProcess(jar, folder, "1GB")) {
      double rate = SPANS / viewer.send(bodies);
      System.out.printf("ingest: %,.0f spans/s, %.2f of bare SQLite%n", rate, rate / bare);
    }
    Path store = folder.resolve("traces.db");
    long megabytes = Files.size(store) >> 20;
    System.out.printf(
        "after kill -9: %,d of %,d spans, in %d MiB%n", countSpans(store), SPANS, megabytes);

    try (ViewerProcess viewer = new ViewerProcess(jar, folder, "1GB")) {
      viewer.get("/api/names");
      FILTERS.forEach(filter -> time(viewer, "/api/traces?limit=200&" + filter));
      time(viewer, "/api/routes");
      viewer.send(workload.largeTrace(LARGE_TRACE, 100_000));
      PageTimer.measure(chromium, viewer.url, LARGE_TRACE);
    }
    bodies = workload.requests(TRACES);
    try (ViewerProcess viewer = new ViewerProcess(jar, folder, megabytes + "MB")) {
      System.out.printf("ingest at the size cap: %,.0f spans/s%n", SPANS / viewer.send(bodies));
      time(viewer, "/api/traces?limit=200&" + FILTERS.get(FILTERS.size() - 1));
    }
  }

  private static void time(ViewerProcess viewer, String path) {
    double[] millis = new double[7];
    String answer = "";
    for (int i = 0; i < millis.length; i++) {
      long started = System.nanoTime();
      answer = viewer.get(path);
      millis[i] = (System.nanoTime() - started) / 1e6;
    }
    Arrays.sort(millis);
    long rows = Pattern.compile("\"service\":").matcher(answer).results().count();
    System.out.printf(
        "median %4.0f ms, worst %4.0f ms, %3d rows: %s%n", millis[3], millis[6], rows, path);
  }

  /** The peer: decodes each body and commits its spans as durably, with no HTTP and no index. */
  private static double insertBare(Path file, List<byte[]> bodies)
      throws SQLException, IOException {
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + file + "?jdbc.get_generated_keys=false");
        Statement setup = connection.createStatement()) {
      setup.executeUpdate(
          "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE spans (body)");
      connection.setAutoCommit(false);
      long started = System.nanoTime();
      try (PreparedStatement insert = connection.prepareStatement("INSERT INTO spans VALUES (?)")) {
        for (byte[] body : bodies) {
          for (Span span :
              ExportTraceServiceRequest.parseFrom(body)
                  .getResourceSpans(0)
                  .getScopeSpans(0)
                  .getSpansList()) {
            insert.setBytes(1, span.toByteArray());
            insert.executeUpdate();
          }
          connection.commit();
        }
      }
      return (System.nanoTime() - started) / 1e9;
    }
  }

  private static long countSpans(Path store) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + store);
        Statement statement = connection.createStatement();
        ResultSet count = statement.executeQuery("SELECT count(*) FROM spans")) {
      count.next();
      return count.getLong(1);
    }
  }
}
