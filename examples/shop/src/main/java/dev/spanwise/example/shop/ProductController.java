package dev.spanwise.example.shop;

import dev.spanwise.lifecycle.HandlerDescription;
import dev.spanwise.lifecycle.HandlerId;
import dev.spanwise.lifecycle.HandlerLabel;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The catalogue. */
@RestController
final class ProductController {
  private final JdbcClient database;
  private final Warehouse warehouse;

  record Product(long id, String name, long priceCents) {}

  ProductController(JdbcClient database, Warehouse warehouse) {
    this.database = database;
    this.warehouse = warehouse;
  }

  @GetMapping("/products")
  List<Product> list() {
    return database
        .sql("select id, name, price_cents from product order by id")
        .query(ProductController::read)
        .list();
  }

  @GetMapping("/products/{id}")
  @HandlerId("products.get")
  @HandlerLabel("Get product")
  @HandlerDescription("Fetches a product by its id")
  ResponseEntity<Product> get(@PathVariable long id) {
    return ResponseEntity.of(
        database
            .sql("select id, name, price_cents from product where id = ?")
            .param(id)
            .query(ProductController::read)
            .optional());
  }

  @GetMapping("/products/{id}/delivery")
  Callable<Map<String, Integer>> delivery(@PathVariable long id) {
    return () -> Map.of("days", warehouse.inStock(id) > 0 ? 1 : 14);
  }

  private static Product read(ResultSet row, int number) throws SQLException {
    return new Product(row.getLong(1), row.getString(2), row.getLong(3));
  }
}
