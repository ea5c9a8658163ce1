package dev.spanwise.example.orders;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.instrumentation.jdbc.datasource.JdbcTelemetry;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;

/** H2 in memory. It has no tracing code: OpenTelemetry's JDBC library makes its spans. */
final class Database implements AutoCloseable {
  private final DataSource source;

  /** The database lasts as long as one connection to it. */
  private final Connection keeper;

  Database(OpenTelemetry openTelemetry) throws SQLException {
    JdbcDataSource h2 = new JdbcDataSource();
    h2.setURL("jdbc:h2:mem:shop;QUERY_CACHE_SIZE=0");
    keeper = h2.getConnection();
    try (Statement statement = keeper.createStatement()) {
      statement.execute(
          """
          CREATE TABLE prices(item VARCHAR PRIMARY KEY, cents BIGINT);
          INSERT INTO prices VALUES ('kettle', 2900), ('teapot', 1850), ('piano', 420000);
          CREATE TABLE orders(items VARCHAR, cents BIGINT, CONSTRAINT card_limit CHECK (cents < 100000))
          """);
    }
    source = JdbcTelemetry.create(openTelemetry).wrap(h2);
  }

  long priceOf(String item) throws SQLException {
    return queryNumber("SELECT cents FROM prices WHERE item = ?", item);
  }

  /** Slow, because it joins every price to every minute of a year. */
  long forecast() throws SQLException {
    return queryNumber("SELECT SUM(MOD(cents, x)) FROM prices, SYSTEM_RANGE(1, ?)", 525_600);
  }

  /** Fails for an order above the card limit. */
  void save(List<String> items, long cents) throws SQLException {
    try (Connection connection = source.getConnection();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO orders VALUES (?, ?)")) {
      insert.setString(1, String.join(",", items));
      insert.setLong(2, cents);
      insert.executeUpdate();
    }
  }

  private long queryNumber(String sql, Object parameter) throws SQLException {
    try (Connection connection = source.getConnection();
        PreparedStatement query = connection.prepareStatement(sql)) {
      query.setObject(1, parameter);
      try (ResultSet rows = query.executeQuery()) {
        rows.next();
        return rows.getLong(1);
      }
    }
  }

  @Override
  public void close() throws SQLException {
    keeper.close();
  }
}
