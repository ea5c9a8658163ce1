package dev.spanwise.picocli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The tool as people run it: a process with only the one call, exporting over OTLP. */
class ProcessTest {
  private static final String TOOL = Tool.class.getName();
  private static final String CUT_SHORT =
      """
      CLI upload unfinished
        Arguments:resolve
        Handler:upload unfinished
          read
          compress
      """;

  private final Receiver receiver = new Receiver();

  @AfterEach
  void close() {
    receiver.close();
  }

  @Test
  void systemExitStillExportsTheOpenSpans() throws Exception {
    try (ChildJvm tool = new ChildJvm(receiver, Map.of(), TOOL, "upload")) {
      assertThat(tool.awaitExit()).isEqualTo(3);
      assertThat(Trees.draw(receiver)).isEqualTo(CUT_SHORT);
      assertThat(tool.output()).contains("(1 unfinished)");
    }
  }

  @Test
  void sigtermStillExportsTheOpenSpans() throws Exception {
    try (ChildJvm tool = new ChildJvm(receiver, Map.of(), TOOL, "upload", "--wait")) {
      tool.awaitLine("waiting");
      assertThat(tool.terminate().awaitExit()).isEqualTo(143);
      assertThat(Trees.draw(receiver)).isEqualTo(CUT_SHORT);
    }
  }

  @Test
  void continuesTraceparentAndExportsNoSecret() throws Exception {
    String traceId = "0af7651916cd43dd8448eb211c80319c";
    Map<String, String> environment =
        Map.of("TRACEPARENT", "00-" + traceId + "-b7ad6b7169203331-01\r");
    String[] command = {"-Ddb.secret=swordfish", TOOL, "users", "add", "--password", "hunter2"};
    try (ChildJvm tool = new ChildJvm(receiver, environment, command)) {
      assertThat(tool.awaitExit()).isZero();
      assertThat(tool.output()).isEmpty();
    }

    Span root = receiver.span("CLI users add");
    assertThat(Receiver.hex(root.getTraceId())).isEqualTo(traceId);
    assertThat(Receiver.hex(root.getParentSpanId())).isEqualTo("b7ad6b7169203331");
    assertThat(receiver.everything())
        .contains("string_value: \"tool\"")
        .doesNotContain("hunter2", "swordfish");
  }

  @Test
  void workflowResumesInAnotherProcess() throws Exception {
    String state;
    try (ChildJvm first =
        new ChildJvm(receiver, Map.of("TRACEPARENT", "junk"), TOOL, "users", "suspend")) {
      state = first.awaitLine("state ");
      first.awaitExit();
      assertThat(first.output()).contains("TRACEPARENT is \"junk\"");
    }
    Span suspended = receiver.span("WF refund");
    try (ChildJvm second = new ChildJvm(receiver, Map.of(), TOOL, "users", "resume", state)) {
      assertThat(second.awaitExit()).isZero();
    }

    assertThat(Trees.draw(receiver))
        .contains(
            """
                WF refund
                  Handler:ask
                  WF refund
                    Handler:pay
            """);
    assertThat(receiver.span("Handler:pay").getTraceId()).isEqualTo(suspended.getTraceId());
    assertThat(receiver.span("Handler:pay").getStartTimeUnixNano())
        .isGreaterThan(suspended.getEndTimeUnixNano());
  }
}
