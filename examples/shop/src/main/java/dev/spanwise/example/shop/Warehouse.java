package dev.spanwise.example.shop;

import static java.util.Objects.requireNonNull;

import dev.spanwise.example.warehouse.WarehouseApplication;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** The client of the second service. */
@Component
final class Warehouse {
  private final RestClient client;

  Warehouse(RestClient.Builder builder, WarehouseApplication.Running process) {
    client = builder.baseUrl(process.url().join()).build();
  }

  int inStock(long productId) {
    return requireNonNull(
        client.get().uri("/stock/{id}", productId).retrieve().body(Integer.class));
  }
}
