package dev.spanwise.example.shop;

import dev.spanwise.example.warehouse.WarehouseApplication;
import java.util.List;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.scheduling.annotation.EnableAsync;

/**
 * A shop with interceptors, a database, a batch job and a warehouse that it calls. The starter
 * traces all of it.
 */
@SpringBootApplication(proxyBeanMethods = false)
@EnableAsync
public class ShopApplication {
  /**
   * Starts the warehouse and the shop, and visits the shop: once with {@code --once}, not at all
   * with {@code --idle}, and otherwise until the process is stopped.
   */
  public static void main(String[] args) throws Exception {
    List<String> options = List.of(args);
    try (WarehouseApplication.Running warehouse = WarehouseApplication.startInOwnProcess()) {
      ConfigurableApplicationContext shop =
          new SpringApplicationBuilder(ShopApplication.class)
              .initializers(
                  context ->
                      context.getBeanFactory().registerSingleton("warehouseProcess", warehouse))
              .run(args);
      try (shop) {
        String url = "http://127.0.0.1:" + shop.getEnvironment().getProperty("local.server.port");
        System.out.println("The shop is at " + url);
        new Visitor(url, shop.getBeanProvider(Visit.class).orderedStream().toList()).visit(options);
      }
    }
    System.exit(0); // the model client's idle threads would keep the JVM for another minute
  }
}
