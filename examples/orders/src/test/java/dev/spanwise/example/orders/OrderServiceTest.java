package dev.spanwise.example.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.testkit.SpanwiseExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OrderServiceTest {
  @RegisterExtension static final SpanwiseExtension tracing = SpanwiseExtension.create();

  private static String send(String method, String path) throws Exception {
    try (OrderService service = new OrderService(tracing.engine())) {
      return new TracedClient(tracing.engine(), service.address()).send(method, path);
    }
  }

  @Test
  void anOrderIsOneTreeAcrossHttpThePoolAndTheDatabase() throws Exception {
    assertThat(send("POST", "/orders?items=kettle,teapot")).isEqualTo("4750");
    tracing.assertTree(
        """
        POST /orders
          POST /orders
            price items
              GET /prices
                GET /prices
                  SELECT shop.prices
              GET /prices
                GET /prices
                  SELECT shop.prices
            save order
              INSERT shop.orders
        """);
  }

  @Test
  void aRefusedInsertFailsEverySpanAboveIt() throws Exception {
    send("POST", "/orders?items=piano");
    tracing.assertTree(
        """
        POST /orders [error]
          POST /orders [error]
            price items
              GET /prices
                GET /prices
                  SELECT shop.prices
            save order [error]
              INSERT shop.orders [error]
        """);
    assertThat(tracing.span("save order").getStatus().getDescription()).contains("CARD_LIMIT");
  }
}
