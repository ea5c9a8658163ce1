package dev.spanwise.internal.redact;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** No limit may cut a secret loose from what marks it. Only secrets have a Q or a 9 here. */
class CutSecretsTest extends WithExporter {
  /** In each of these, what marks the secret comes after its start. */
  private static final List<String> MARKED_LATE =
      List.of(
          "https://deploy:QQQQ-and-more@repo.test/a",
          "https://QQQQQQQQ@repo.test/a",
          "https://ci:99#QQQQ@git.test/r.git",
          "card 9999999999999999 declined",
          "<key>" + "Q".repeat(3000) + "</key>",
          "Login[password=Q] QQQQ, n=1]");

  private static final Pattern CARDS_AND_KEYS = Pattern.compile("\\d{16}|<key>[^<]{0,5000}</key>");

  private static String textOf(SpanData span) {
    List<Object> parts =
        new ArrayList<>(List.of(span.getName(), span.getStatus().getDescription()));
    parts.addAll(span.getAttributes().asMap().values());
    span.getEvents().forEach(event -> parts.addAll(event.getAttributes().asMap().values()));
    span.getLinks().forEach(link -> parts.addAll(link.getAttributes().asMap().values()));
    return parts.toString();
  }

  @Test
  void theLimitOnValuesCutsOnlyWhatIsRedacted() {
    builder.redactPattern(CARDS_AND_KEYS);
    start("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", "48");
    for (String secret : MARKED_LATE) {
      for (int padding = 0; padding < 48; padding++) {
        String text = " ".repeat(padding) + secret;
        Attributes attributes = Attributes.of(stringKey("a"), text);
        Span span = Spans.startSpan("s").setAttribute("text", text);
        span.setAttribute("nested", Map.of("list", List.of(text)));
        span.addEvent("e", attributes).addLink(span.getSpanContext(), attributes);
        span.recordException(new IOException(text)).end();
        tracer.spanBuilder("early").setAttribute("a", text).startSpan().end();
      }
    }
    assertThat(spans()).hasSize(2 * 48 * MARKED_LATE.size());
    assertThat(spans()).allSatisfy(span -> assertThat(textOf(span)).doesNotContain("Q", "9"));
  }

  @Test
  void aCutMaskStaysWithinTheLimitAndACutOptionStillHidesItsValue() {
    start("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", "24");
    Spans.startSpan("s")
        .setAttribute("url", "https://deploy:hunter2-and-more@repo.test/a")
        .setAttribute("args", List.of("--spring.datasource.password", "hunter2", "run"))
        .end();
    assertThat(textOf(span("s")))
        .contains("https://REDACTED:REDACTE", "[--spring.datasource.pass, [REDACTED], run]")
        .doesNotContain("REDACTED:REDACTED");
  }

  @Test
  void aSpanThatIsTrimmedToFitTheQueueIsRedactedFirst() {
    builder.redactPattern(CARDS_AND_KEYS);
    start("SPANWISE_QUEUE_SIZE", "1MB");
    for (String secret : MARKED_LATE) {
      for (int padding = 0; padding < 40; padding += 7) {
        String text = " ".repeat(padding) + (secret + "\n").repeat(600_000 / secret.length());
        Spans.startSpan("s").setAttribute("text", text).setStatus(StatusCode.ERROR, text).end();
        spans();
      }
    }
    assertThat(spans()).hasSize(6 * MARKED_LATE.size());
    assertThat(spans())
        .allSatisfy(span -> assertThat(textOf(span)).contains("REDACTED").doesNotContain("Q", "9"));
    assertThat(spanwise.stats().trimmed()).isNotEmpty();
  }

  @Test
  void aListThatIsTooLongLosesWholeValuesOnly() {
    start();
    List<String> words = new ArrayList<>(Collections.nCopies(AttributeValues.MAX_ELEMENTS - 2, ""));
    words.addAll(List.of("--password", "QQQQ", "--token", "QQQQ"));
    Spans.startSpan("s").setAttribute("args", words).end();
    assertThat(textOf(span("s"))).contains("[cut]").doesNotContain("Q");
  }
}
