package dev.spanwise.example.orders;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Runs the order service and sends it requests: once with {@code --once}, or until stopped. */
public final class Orders {
  private static final Duration PAUSE = Duration.ofSeconds(3);

  private Orders() {}

  public static void main(String[] args) throws Exception {
    SpanwiseBuilder builder = Spanwise.builder();
    if (System.getenv("OTEL_SERVICE_NAME") == null) {
      builder.serviceName("orders");
    }
    try (Spanwise spanwise = builder.start();
        OrderService service = new OrderService(spanwise)) {
      TracedClient customer = new TracedClient(spanwise, service.address());
      visit(customer);
      while (!List.of(args).contains("--once")) {
        Thread.sleep(PAUSE.toMillis());
        visit(customer);
      }
    }
  }

  /** An ordinary request, a slow one and a failing one. */
  private static void visit(TracedClient customer) throws IOException, InterruptedException {
    customer.send("POST", "/orders?items=kettle,teapot");
    customer.send("GET", "/report");
    customer.send("POST", "/orders?items=piano");
  }
}
