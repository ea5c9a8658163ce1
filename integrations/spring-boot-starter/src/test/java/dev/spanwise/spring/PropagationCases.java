package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold whether Actuator, Micrometer's bridge or neither is there. */
abstract class PropagationCases extends Cases {
  private final String base;

  PropagationCases(App app, String contextPath) {
    super(app);
    this.base = contextPath;
  }

  @Test
  void incomingTraceIsContinuedByOneServerSpan() throws Exception {
    String traceId = "0af7651916cd43dd8448eb211c80319c";
    String logged =
        app.get(base + "/log", "traceparent", "00-" + traceId + "-b7ad6b7169203331-01").body();

    assertThat(logged).isEqualTo(traceId);
    assertThat(app.tree())
        .isEqualTo("GET %s/log\n  Handler:%<s/log\n  Response:write\n".formatted(base));
    assertThat(app.span("GET " + base + "/log").getParentSpanId()).isEqualTo("b7ad6b7169203331");
    assertThat(app.spans()).extracting(SpanData::getTraceId).containsOnly(traceId);
  }

  @ParameterizedTest
  @ValueSource(strings = {"builder", "client", "template", "templateBuilder"})
  void outgoingCallCarriesItsOwnSpan(String client) throws Exception {
    try (Upstream upstream = new Upstream()) {
      app.get(
          base
              + "/call/"
              + client
              + "?url="
              + URLEncoder.encode(upstream.url() + "/stock", StandardCharsets.UTF_8));

      List<SpanData> calls =
          app.spans().stream().filter(span -> span.getKind() == SpanKind.CLIENT).toList();
      assertThat(calls).hasSize(1);
      SpanData call = calls.get(0);
      assertThat(call.getParentSpanId())
          .isEqualTo(app.span("Handler:" + base + "/call/{client}").getSpanId());
      assertThat(upstream.traceparents)
          .singleElement()
          .asString()
          .matches("00-" + call.getTraceId() + "-" + call.getSpanId() + "-0[13]");
    }
  }

  @Test
  void asyncMethodsAndExecutorsStayInTheTrace() throws Exception {
    assertThat(app.get(base + "/async").body()).startsWith("pool-");

    assertThat(app.tree()).contains("/async\n    decorator\n      task\n    work\n");
    assertThat(app.logged("Working").get(0))
        .containsEntry("traceId", app.span("work").getTraceId());
  }

  @Test
  void observationBecomesASpan() throws Exception {
    app.get(base + "/observed");

    assertThat(app.tree()).containsPattern("/observed\n    price( OK)?\n      lookup\n$");
    assertThat(app.attributes("price")).containsEntry("currency", "EUR");
  }
}
