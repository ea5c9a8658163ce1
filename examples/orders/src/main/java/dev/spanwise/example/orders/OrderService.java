package dev.spanwise.example.orders;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.api.Spans;
import io.opentelemetry.api.OpenTelemetry;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Takes orders, asking its own price route for each item in parallel, as it would another service.
 */
final class OrderService implements AutoCloseable {
  private final ExecutorService pool = Spans.wrap(Executors.newFixedThreadPool(2));
  private final Database database;
  private final TracedServer server;
  private final TracedClient prices;

  OrderService(OpenTelemetry openTelemetry) throws IOException, SQLException {
    database = new Database(openTelemetry);
    server = new TracedServer(openTelemetry);
    prices = new TracedClient(openTelemetry, server.address());
    server.route(
        "/orders", query -> placeOrder(List.of(query.replace("items=", "").split(",", -1))));
    server.route("/prices", query -> Long.toString(database.priceOf(query.replace("item=", ""))));
    server.route(
        "/report",
        query -> Long.toString(Spans.inSpan("build report", span -> database.forecast())));
  }

  URI address() {
    return server.address();
  }

  private String placeOrder(List<String> items) throws Exception {
    long total = Spans.inSpan("price items", span -> totalOf(items));
    Spans.runInSpan(
        "save order",
        span -> {
          span.setAttribute("order.items", items).setAttribute("order.total", total);
          database.save(items, total);
        });
    return Long.toString(total);
  }

  private long totalOf(List<String> items) throws InterruptedException, ExecutionException {
    List<Future<String>> answers = new ArrayList<>();
    for (String item : items) {
      answers.add(
          pool.submit(() -> prices.send("GET", "/prices?item=" + URLEncoder.encode(item, UTF_8))));
    }
    long total = 0;
    for (Future<String> answer : answers) {
      total += Long.parseLong(answer.get());
    }
    return total;
  }

  @Override
  public void close() throws SQLException {
    server.close();
    pool.shutdown();
    database.close();
  }
}
