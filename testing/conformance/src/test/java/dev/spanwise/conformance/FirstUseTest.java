package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FirstUseTest {
  @ParameterizedTest
  @ValueSource(strings = {"forwards", "backwards"})
  void noClassIsSpoiledByAFirstUseAtTheEndOfTheStack(String order, @TempDir Path folder)
      throws Exception {
    Path log = folder.resolve("classes.log");
    try (Receiver receiver = new Receiver();
        ChildJvm program =
            new ChildJvm(
                receiver,
                Map.of("SENTRY_DSN", receiver.sentryDsn(), "SENTRY_TRACES_SAMPLE_RATE", "1"),
                "-Xlog:class+init=info:file=" + log,
                FirstUses.class.getName(),
                order,
                log.toString())) {
      program.awaitExit();
      assertThat(program.output()).contains("spoiled: []");
      assertThat(receiver.span("afterwards").getEventsCount()).isOne();
    }
  }
}
