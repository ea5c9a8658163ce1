package dev.spanwise.example.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UnderTheAgentTest {
  private static final String AGENT = "-javaagent:target/dependency/opentelemetry-javaagent.jar";

  /** The example traces its own HTTP, and the agent would add its spans beside those. */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "OTEL_INSTRUMENTATION_JAVA_HTTP_CLIENT_ENABLED",
          "false",
          "OTEL_INSTRUMENTATION_JAVA_HTTP_SERVER_ENABLED",
          "false",
          "OTEL_METRICS_EXPORTER",
          "none",
          "OTEL_LOGS_EXPORTER",
          "none");

  @Test
  void theAgentSendsEachSpanOnce() throws Exception {
    try (Receiver receiver = new Receiver();
        ChildJvm orders =
            new ChildJvm(receiver, SETTINGS, AGENT, Orders.class.getName(), "--once")) {
      assertThat(orders.awaitExit()).as(orders.output()).isZero();

      assertThat(receiver.spans()).map(Span::getSpanId).doesNotHaveDuplicates();
      assertThat(receiver.everything()).contains("opentelemetry-java-instrumentation");
      // Only the agent sees the connection that creates the tables.
      assertThat(Trees.draw(receiver))
          .as(orders.output())
          .isEqualTo(
              """
              CREATE TABLE shop.prices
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
              GET /report
                GET /report
                  build report
                    SELECT shop
              POST /orders ERROR
                POST /orders ERROR
                  price items
                    GET /prices
                      GET /prices
                        SELECT shop.prices
                  save order ERROR +exception
                    INSERT shop.orders ERROR +exception
              """);
    }
  }
}
