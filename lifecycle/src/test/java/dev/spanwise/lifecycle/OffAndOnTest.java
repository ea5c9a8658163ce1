package dev.spanwise.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.lifecycle.testing.OffAndOn;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The harness must be able to fail. */
class OffAndOnTest {
  private final AtomicLong spans = new AtomicLong();
  private final OffAndOn<Boolean> both =
      OffAndOn.of(
          scenario -> scenario.with(false),
          scenario -> {
            spans.incrementAndGet();
            scenario.with(true);
          },
          spans::get);

  @Test
  void equalRunsGiveTheirNotes() throws Exception {
    assertThat(
            both.assertSame(
                (traced, notes) -> {
                  notes.add("sum", 3);
                  notes.outcome("parse", () -> Integer.parseInt("x"));
                }))
        .containsExactly(
            "sum: 3", "parse threw: java.lang.NumberFormatException: For input string: \"x\"");
  }

  @Test
  void anotherValueFails() {
    assertFails((traced, notes) -> notes.add("traced", traced), "traced: true");
  }

  @Test
  void anotherOrderFails() {
    assertFails(
        (traced, notes) -> {
          notes.add("step", traced ? 2 : 1);
          notes.add("step", traced ? 1 : 2);
        },
        "at index 0");
  }

  @Test
  void anotherCauseFails() {
    assertFails(
        (traced, notes) ->
            notes.add("error", new IOException("lost", traced ? new Error("ours") : null)),
        "caused by java.lang.Error: ours");
  }

  @Test
  void scenarioThatNotesNothingFails() {
    assertFails((traced, notes) -> {}, "not to be empty");
  }

  @Test
  void runThatMakesNoSpanFails() {
    spans.set(5);
    OffAndOn<String> neverOn =
        OffAndOn.sharing("off", "on", spans::get).waitingAtMost(Duration.ofMillis(50));

    assertThatThrownBy(() -> neverOn.assertSame((subject, notes) -> notes.add("sum", 3)))
        .hasMessageContaining("a span from the run with tracing on");
  }

  private void assertFails(OffAndOn.Scenario<Boolean> scenario, String message) {
    assertThatThrownBy(() -> both.assertSame(scenario))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(message);
  }
}
