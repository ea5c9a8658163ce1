package dev.spanwise.viewer.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.viewer.internal.io.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.sqlite.SQLiteConfig;

/** The versions of the stored format, and the way from each to the next. */
public final class Format {
  /** "SPAN", in the field of SQLite's header that tells whose file it is. */
  private static final int APPLICATION_ID = 0x5350414e;

  /** Step n turns version n into n + 1; version 0 is an empty file. Steps are only ever added. */
  public static final Format CURRENT = new Format(List.of(script("1.sql")));

  private final List<Step> steps;

  private Format(List<Step> steps) {
    this.steps = steps;
  }

  /** One migration. */
  interface Step {
    void apply(Sql sql) throws SQLException;
  }

  /** Returns the format that comes after this one. */
  Format then(Step step) {
    return new Format(Stream.concat(steps.stream(), Stream.of(step)).toList());
  }

  /** Refuses a newer or foreign file, without writing to it or to its log. */
  void check(Path file) throws SQLException, IOException {
    if (!Files.exists(file)) {
      return;
    }
    // Even a read-only connection would create the log, unless told that the file cannot change.
    boolean hasLog = Files.exists(Path.of(file + "-wal"));
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    String url = "jdbc:sqlite:" + file.toUri() + (hasLog ? "" : "?immutable=1");
    try (Connection connection = config.createConnection(url);
        Sql sql = new Sql(connection)) {
      boolean empty = sql.number("SELECT count(*) FROM sqlite_schema") == 0;
      if (!empty && sql.number("PRAGMA application_id") != APPLICATION_ID) {
        throw new IOException("it is another program's database");
      }
      long version = sql.number("PRAGMA user_version");
      if (version > steps.size()) {
        throw new IOException(
            "it has format %d, and this viewer reads up to format %d; use a newer viewer"
                .formatted(version, steps.size()));
      }
    }
  }

  /** Brings the store up to date. The caller's transaction makes it all or nothing. */
  void migrate(Sql sql) throws SQLException {
    for (int version = (int) sql.number("PRAGMA user_version"); version < steps.size(); version++) {
      steps.get(version).apply(sql);
      sql.script("PRAGMA application_id = " + APPLICATION_ID);
      sql.script("PRAGMA user_version = " + (version + 1));
    }
  }

  private static Step script(String name) {
    return sql -> sql.script(new String(Resources.require("schema/" + name), UTF_8));
  }
}
