package dev.spanwise.internal.redact;

import static dev.spanwise.Builders.sendingTo;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class RedactedExitsTest extends WithReceiver {
  @SuppressWarnings("serial")
  private static final class WeakPassword extends RuntimeException {
    WeakPassword(String message) {
      super(message);
    }
  }

  @Test
  void aStackTraceLosesOnlyTheSecretsOfItsMessages() {
    Throwable cause = new RuntimeException(new WeakPassword("needs twelve characters"));
    Throwable thrown = new IOException("cannot parse password='hunter2\nhunter3", cause);
    thrown.addSuppressed(new IllegalStateException("secret=[hunter2"));
    try (Spanwise spanwise = sendingTo(receiver).build()) {
      spanwise.getTracer("test").spanBuilder("s").startSpan().recordException(thrown).end();
    }

    StringWriter printed = new StringWriter();
    thrown.printStackTrace(new PrintWriter(printed));
    String expected =
        printed
            .toString()
            .replace("hunter2\nhunter3", "[REDACTED]'")
            .replace("[hunter2", "[REDACTED]");
    assertThat(Receiver.strings(receiver.span("s").getEvents(0).getAttributesList()))
        .containsEntry("exception.message", "cannot parse password='[REDACTED]'")
        .containsEntry("exception.stacktrace", expected);
  }

  @Test
  void noSecretLeavesByAnyExit() {
    List<SpanData> foreign = new CopyOnWriteArrayList<>();
    PrintStream stdout = System.out;
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    System.setOut(new PrintStream(console, true, UTF_8));
    Attributes secret = Attributes.of(stringKey("api_key"), "hunter2");
    try (Spanwise spanwise =
        sendingTo(receiver)
            .settings(
                Map.of(
                    "OTEL_TRACES_EXPORTER", "otlp,console",
                    "OTEL_RESOURCE_ATTRIBUTES", "db.password=hunter2",
                    "SPANWISE_LIVE", "true",
                    "SPANWISE_REDACT_NAMES", "iban"))
            .redactPattern(Pattern.compile("card-\\d+"))
            .addSpanExporter(Exporters.into(foreign))
            .addSpanProcessor(SimpleSpanProcessor.create(Exporters.into(foreign)))
            .start()) {
      Span span = Spans.startSpan("pay card-4242").setAllAttributes(secret);
      span.setAttribute("body", Map.of("IBAN", "hunter2")).setAttribute("cache.key", "kept");
      span.addEvent("e", secret).addLink(span.getSpanContext(), secret);
      span.recordException(new IOException("card-4242 declined"))
          .setStatus(StatusCode.ERROR, "card-4242");
      await().until(() -> receiver.liveSpans().stream().anyMatch(live -> live.hasStatus()));
      span.end();
      assertThat(span.getAttributes().get(stringKey("api_key"))).isEqualTo("hunter2");
    } finally {
      System.setOut(stdout);
    }

    assertThat(foreign).hasSize(2);
    List<String> exits = new ArrayList<>(List.of(console.toString(UTF_8)));
    receiver.requests.stream()
        .skip(receiver.requests.size() - 2L)
        .forEach(request -> exits.add(request.body().toString()));
    foreign.forEach(
        span ->
            exits.add(
                List.of(
                        span,
                        span.getEvents(),
                        span.getLinks(),
                        span.getStatus(),
                        span.getResource())
                    .toString()));
    assertThat(exits)
        .allSatisfy(
            exit ->
                assertThat(exit)
                    .contains("kept", "[REDACTED]")
                    .doesNotContain("hunter2", "card-4242"));
  }
}
