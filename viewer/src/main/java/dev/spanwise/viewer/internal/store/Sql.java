package dev.spanwise.viewer.internal.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One transaction's statements. Each is prepared once, and all are closed together. */
public final class Sql implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  Sql(Connection connection) {
    this.connection = connection;
  }

  /** Handles one row of a result. */
  public interface RowHandler {
    void accept(ResultSet row) throws SQLException;
  }

  int update(String sql, @Nullable Object... arguments) throws SQLException {
    return bind(sql, arguments).executeUpdate();
  }

  public ResultSet query(String sql, @Nullable Object... arguments) throws SQLException {
    return bind(sql, arguments).executeQuery();
  }

  public void forEach(String sql, List<?> arguments, RowHandler handler) throws SQLException {
    try (ResultSet rows = query(sql, arguments.toArray())) {
      while (rows.next()) {
        handler.accept(rows);
      }
    }
  }

  /** Returns the first column of the first row, or 0 if there is none. */
  public long number(String sql, @Nullable Object... arguments) throws SQLException {
    try (ResultSet rows = query(sql, arguments)) {
      return rows.next() ? rows.getLong(1) : 0;
    }
  }

  /** Runs any number of statements, each to its end. */
  void script(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  private PreparedStatement bind(String sql, @Nullable Object... arguments) throws SQLException {
    PreparedStatement statement = prepared.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      prepared.put(sql, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement;
  }

  @Override
  public void close() throws SQLException {
    for (PreparedStatement statement : prepared.values()) {
      statement.close();
    }
  }
}
