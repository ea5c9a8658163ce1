package dev.spanwise.example.shop;

import java.util.List;
import java.util.UUID;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.annotation.ToolParam;
import org.springframework.jdbc.core.simple.JdbcClient;

/** What the support agent can look up in the database. */
final class SupportTools {
  private final JdbcClient database;

  record Offer(String name, long priceCents) {}

  /** The token shows redaction at work: the model gets it, and no span does. */
  record Order(long id, String product, int quantity, String trackingToken) {}

  SupportTools(JdbcClient database) {
    this.database = database;
  }

  @Tool(description = "Finds products and their prices by name")
  List<Offer> findProduct(@ToolParam(description = "A word of the name") String name) {
    return database
        .sql("select name, price_cents from product where lower(name) like lower(?)")
        .param("%" + name + "%")
        .query((row, number) -> new Offer(row.getString(1), row.getLong(2)))
        .list();
  }

  @Tool(description = "Looks an order up by its number")
  Order findOrder(long number) {
    return database
        .sql(
            "select order_number, (select name from product where id = product_id), quantity"
                + " from parcel where order_number = ?")
        .param(number)
        .query(
            (row, index) ->
                new Order(
                    row.getLong(1), row.getString(2), row.getInt(3), UUID.randomUUID().toString()))
        .optional()
        .orElseThrow(() -> new IllegalArgumentException("There is no order " + number));
  }
}
