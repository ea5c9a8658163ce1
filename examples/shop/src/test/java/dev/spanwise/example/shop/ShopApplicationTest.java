package dev.spanwise.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ShopApplicationTest {
  @Test
  void oneVisitIsTracedAcrossBothServicesTheDatabaseAndTheJob() throws Exception {
    try (Receiver receiver = new Receiver();
        ChildJvm shop =
            new ChildJvm(
                receiver,
                Map.of("SHOP_MODEL_URL", ""),
                ShopApplication.class.getName(),
                "--once")) {
      assertThat(shop.awaitExit()).as(shop.output()).isZero();

      assertThat(Trees.draw(receiver))
          .contains(
              """
                Handler:/orders
                  GET
                    GET /stock/{id}
              """,
              "\n  Handler:/support\n    invoke_agent support\n      chat scripted\n",
              "\n      execute_tool findOrder\n        SELECT",
              "\n    send confirmation\n",
              "\n    WF invoice-orders\n",
              "\n      Handler:mark-invoiced\n        UPDATE");
    }
  }
}
