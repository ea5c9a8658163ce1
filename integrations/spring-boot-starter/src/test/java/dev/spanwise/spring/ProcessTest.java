package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Store;
import dev.spanwise.spring.fixtures.Upstream;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.proto.trace.v1.Span;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The application in a process of its own, set up by variables and exporting over OTLP. */
class ProcessTest {
  private static final String STORE = Store.class.getName();

  @Test
  void shutdownExportsTheLastRequestAndTheLastBeansSpan() throws Exception {
    try (Receiver receiver = new Receiver();
        ChildJvm store = new ChildJvm(receiver, Map.of(), STORE)) {
      String port = store.awaitLine("port ");
      String traceId = App.sendTo(port, "GET", "/log").body();
      FutureTask<HttpResponse<String>> request =
          new FutureTask<>(() -> App.sendTo(port, "GET", "/sleep"));
      new Thread(request).start();
      store.awaitLine("sleeping");
      store.terminate().awaitExit();

      assertThat(request.get().body()).isEqualTo("rested");
      assertThat(Trees.draw(receiver))
          .startsWith("open\n")
          .endsWith("GET /sleep\n  Handler:/sleep\n  Response:write\nclose\n");
      assertThat(receiver.everything()).contains("string_value: \"store\"");
      assertThat(store.output())
          .containsPattern("\\[" + traceId + "-\\w{16}].*Serving")
          .doesNotContain("dev.spanwise  ");
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "agent.jar", matches = ".+")
  void underTheJavaAgentItsServerSpanIsAdopted() throws Exception {
    Map<String, String> quiet =
        Map.of("OTEL_METRICS_EXPORTER", "none", "OTEL_LOGS_EXPORTER", "none");
    String agent = "-javaagent:" + System.getProperty("agent.jar");
    try (Receiver receiver = new Receiver();
        Upstream upstream = new Upstream();
        ChildJvm store = new ChildJvm(receiver, quiet, agent, STORE)) {
      String port = store.awaitLine("port ");
      String logged = App.sendTo(port, "GET", "/log").body();
      assertThat(App.sendTo(port, "GET", "/tenant").body()).isEqualTo("acme");
      for (String path :
          List.of(
              "/audited/tagged",
              "/later/callable",
              "/orders/7",
              "/nowhere",
              "/leak",
              "/async",
              "/observed",
              "/audited/ignored",
              "/call/template?url=" + upstream.url())) {
        App.sendTo(port, "GET", path);
      }
      store.terminate().awaitExit();

      assertThat(Trees.draw(receiver))
          .contains(
              """
              GET /audited/tagged
                Interceptors:before
                  Interceptor:Audit before
                Handler:/audited/tagged
                  db-query
                Interceptors:after
                  Interceptor:Audit after
              GET /later/callable
                Handler:/later/callable
                  load
                Response:write
              GET /orders/{id} ERROR""",
              "\n  Handler:/orders/{id} ERROR +exception\n",
              "\nGET <unresolved>\n  Handler: +exception\n",
              "\nGET /async\n  Handler:/async\n    decorator\n      task\n    work\n",
              "\nGET /observed\n  Handler:/observed\n    price\n      lookup\nGET /audited/ignored\nGET /call",
              "\n  Handler:/call/{client}\n    GET\n");
      assertThat(receiver.spans())
          .filteredOn(span -> span.getKind() == Span.SpanKind.SPAN_KIND_SERVER)
          .hasSize(11);
      assertThat(receiver.spans()).extracting(Span::getSpanId).doesNotHaveDuplicates();
      assertThat(logged).isEqualTo(Receiver.hex(receiver.span("GET /log").getTraceId()));
      assertThat(upstream.traceparents)
          .singleElement()
          .asString()
          .contains(Receiver.hex(receiver.span("GET").getSpanId()));
    }
  }
}
