package dev.spanwise;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.LoopbackServer;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExitTest extends WithReceiver {
  static final class App {
    private App() {}

    public static void main(String[] args) throws Exception {
      Spanwise.start();
      Spans.startSpan("work").end();
      switch (args[0]) {
        case "exit" -> System.exit(3);
        case "wait" -> {
          System.out.println("ready");
          Thread.sleep(60_000);
        }
        case "open" -> Spans.startSpan("upload");
        case "hook" -> Runtime.getRuntime().addShutdownHook(new Thread(App::cleanUp));
        case "backlog" -> {
          IntStream.range(0, 2000).forEach(i -> Spans.startSpan("queued").end());
          Runtime.getRuntime().addShutdownHook(new Thread(App::cleanUp));
        }
        default -> java.util.logging.Logger.getLogger("app").fine("so that logging has its hook");
      }
    }

    private static void cleanUp() {
      LockSupport.parkNanos(MILLISECONDS.toNanos(500));
      Spans.runInSpan("clean up", span -> Spans.startSpan("step").end());
    }
  }

  private static ChildJvm run(String endpoint, String mode, String... settings) throws IOException {
    Map<String, String> environment =
        new HashMap<>(Map.of("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint));
    for (int i = 0; i < settings.length; i += 2) {
      environment.put(settings[i], settings[i + 1]);
    }
    return Programs.withHeap("64m", environment, App.class, mode);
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
