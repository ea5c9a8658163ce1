package dev.spanwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.fixtures.ExitingApp;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.LoopbackServer;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExitTest extends WithReceiver {
  private static ChildJvm run(String endpoint, String mode, String... settings) throws IOException {
    Map<String, String> environment =
        new HashMap<>(Map.of("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint));
    for (int i = 0; i < settings.length; i += 2) {
      environment.put(settings[i], settings[i + 1]);
    }
    return Programs.withHeap("64m", environment, ExitingApp.class, mode);
  }

  @ParameterizedTest
  @CsvSource({"return, 0", "exit, 3", "wait, 143"})
  void spansAreFlushedHoweverTheJvmExits(String mode, int code) throws Exception {
    ChildJvm app = run(receiver.url(), mode);
    if (mode.equals("wait")) {
      assertThat(app.awaitLine("ready")).isEmpty();
      app.terminate();
    }
    assertThat(app.awaitExit()).isEqualTo(code);
    assertThat(receiver.names()).containsExactly("work");
    assertThat(app.errorLines()).isEmpty();
  }

  @Test
  void spansFromTheApplicationsOwnShutdownHookArrive() throws Exception {
    assertThat(run(receiver.url(), "hook").awaitExit()).isZero();
    assertThat(receiver.names()).containsExactly("work", "step", "clean up");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http/protobuf", "grpc"})
  void withNobodyListeningOneLineSaysSoAndNoTimeOutIsSatThrough(String protocol) throws Exception {
    ChildJvm app =
        run(
            "http://127.0.0.1:" + LoopbackServer.freePort(),
            "return",
            "OTEL_EXPORTER_OTLP_PROTOCOL",
            protocol,
            "OTEL_EXPORTER_OTLP_TIMEOUT",
            "0",
            "OTEL_BSP_EXPORT_TIMEOUT",
            "0");
    assertThat(app.awaitExit()).isZero();
    assertThat(app.errorLines())
        .singleElement()
        .asString()
        .startsWith("Spanwise: 1 span was not delivered (1 unreachable)");
  }

  @Test
  void aReceiverThatKeepsAskingForARetryIsGivenUpAtTheTimeOut() throws Exception {
    receiver.answer = (request, exchange) -> 503;
    ChildJvm app =
        run(
            receiver.url(),
            "return",
            "OTEL_EXPORTER_OTLP_TIMEOUT",
            "2s",
            "OTEL_BSP_EXPORT_TIMEOUT",
            "0");
    assertThat(app.awaitExit()).isZero();
    assertThat(receiver.requests).hasSizeGreaterThan(1);
    assertThat(app.errorLines()).singleElement().asString().contains("1 span was not delivered");
  }

  @Test
  void aSpanLeftOpenIsCountedAndNotSent() throws Exception {
    ChildJvm app = run(receiver.url(), "open");
    assertThat(app.errorLines())
        .containsExactly("Spanwise: 1 span was not delivered (1 unfinished).");
    assertThat(receiver.names()).containsExactly("work");
  }

  @Test
  void withLiveSpansASpanLeftOpenIsSentAsUnfinished() throws Exception {
    assertThat(run(receiver.url(), "open", "SPANWISE_LIVE", "true").errorLines()).isEmpty();
    assertThat(receiver.span("upload").getAttributes(0).getKey()).isEqualTo("spanwise.unfinished");
  }

  @Test
  void aSpanFromAnotherHookDoesNotCutTheFlushOfABacklogShort() throws Exception {
    receiver.answer =
        (request, exchange) -> {
          Thread.sleep(400);
          return 200;
        };
    assertThat(run(receiver.url(), "backlog").errorLines()).isEmpty();
    assertThat(receiver.spans()).hasSize(2003);
  }
}
