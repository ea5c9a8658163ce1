package dev.spanwise.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Builders;
import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.trace.StatusCode;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private static final Instant START = Instant.ofEpochSecond(1000);
  private final PrintStream stdout = System.out;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @AutoClose
  private final Spanwise spanwise =
      Builders.in(Map.of("OTEL_TRACES_EXPORTER", " Console, ")).start();

  @BeforeEach
  void capture() {
    System.setOut(new PrintStream(printed, true, UTF_8));
  }

  @AfterEach
  void restore() {
    System.setOut(stdout);
  }

  private static Span at(int millis, String name) {
    return Spans.startSpan(SpanOptions.named(name).startTime(START.plusMillis(millis)));
  }

  @Test
  void printsATraceOnceItIsWholeWithItsTextMadeSafe() {
    Span root = at(0, "checkout");
    Span first = at(1, "reserve");
    at(2, "SELECT")
        .setAttribute("db.query.text", "SELECT 1\n")
        .setAttribute("other", 1)
        .end(START.plusMillis(3));
    first.end(START.plusMillis(5));
    at(6, "pay\u001b[2J")
        .setStatus(StatusCode.ERROR, "declined")
        .end(START.plusSeconds(12).plusMillis(6));
    spanwise.flush();
    assertThat(printed.size()).isZero();
    root.end(START.plusSeconds(13));
    spanwise.flush();

    assertThat(printed.toString(UTF_8))
        .isEqualToNormalizingNewlines(
            """
            trace %s
            checkout                                       13.00 s\s
            |- reserve                                      4.00 ms
            |  `- SELECT                                    1.00 ms  db.query.text=SELECT 1\\n
            `- pay\\u001b[2J                                12.00 s   ERROR: declined

            """
                .formatted(root.getSpanContext().getTraceId()));
  }

  @Test
  void aChainTenThousandDeepIsPrintedInLinearSpace() {
    Deque<Span> open = new ArrayDeque<>();
    for (int i = 0; i < 10_000; i++) {
      open.push(Spans.startSpan("s"));
    }
    open.forEach(Span::end);
    spanwise.flush(Duration.ofSeconds(40));
    assertThat(printed.toString(UTF_8).lines())
        .hasSize(10_002)
        .allMatch(line -> line.length() < 120);
  }
}
