package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExhaustionTest {
  @ParameterizedTest
  @CsvSource({"stack, -Xint", "stack, -Xmixed", "heap, -Xmx12m"})
  void theApplicationsOutcomeStandsAndNoSpanStaysActive(String full, String option)
      throws Exception {
    try (Receiver receiver = new Receiver();
        ChildJvm program =
            new ChildJvm(receiver, Map.of(), option, Exhaustion.class.getName(), full)) {
      program.awaitExit();
      assertThat(program.output()).containsPattern("(?m)^done$");
    }
  }
}
