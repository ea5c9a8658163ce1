package dev.spanwise.picocli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.testing.Receiver;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** A command with {@code spanwise-sentry} on its class path, and a stand-in for Sentry. */
class SentryTest {
  @Command(name = "sync")
  static final class Sync implements Runnable {
    @Override
    public void run() {
      throw new IllegalStateException("boom");
    }
  }

  @Test
  void aCommandThatThrowsIsAnErrorAndAMistypedOneIsNot() {
    Receiver sentry = new Receiver();
    Spanwise spanwise =
        Spanwise.builder()
            .setting("OTEL_TRACES_EXPORTER", "none")
            .setting("SENTRY_DSN", sentry.sentryDsn())
            .start();
    try (sentry;
        spanwise) {
      assertThat(TracedCommandLine.execute(new CommandLine(new Sync()))).isEqualTo(1);
      assertThat(TracedCommandLine.execute(new CommandLine(new Sync()), "--typo")).isEqualTo(2);
    }

    assertThat(sentry.envelopes())
        .satisfiesExactly(
            event ->
                assertThat(event)
                    .contains("{\"type\":\"event\"", "\"value\":\"boom\"", "\"handled\":false"),
            failed -> assertThat(failed).contains("\"console.command\"", "\"task\""),
            mistyped -> assertThat(mistyped).contains("\"console.command\"", "InvalidInput"));
  }
}
