package dev.spanwise.sentry.internal.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.internal.data.ExceptionCopy;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.sentry.fixtures.WithSentry;
import dev.spanwise.sentry.internal.exceptions.CopiedChain;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class ErrorEventTest extends WithSentry {
  static final class Declined extends RuntimeException {
    Declined(String message, Throwable cause) {
      super(message, cause);
    }
  }

  private static Declined declined() {
    return new Declined("card\ndeclined", connect());
  }

  private static IOException connect() {
    IOException cause = new IOException("reset: by peer");
    cause.addSuppressed(new IllegalStateException("closing", new Error("deeper")));
    return cause;
  }

  private JsonNode onlyEvent() {
    spanwise.flush();
    assertThat(sentry.events()).hasSize(1);
    return sentry.events().get(0);
  }

  private static List<String> all(JsonNode event, String pointer) {
    return event
        .at("/exception/values")
        .valueStream()
        .map(value -> value.at(pointer).asString(""))
        .toList();
  }

  @Test
  void anExceptionThroughThreeSpansIsOneEventTiedToTheFirst() {
    start(
        "SENTRY_RELEASE=1.0",
        "SENTRY_SERVERNAME=web-1",
        "SENTRY_IN_APP_INCLUDES=dev.spanwise.sentry");
    Declined exception = declined();
    failing(
        SpanOptions.named("POST /pay")
            .kind(SpanKind.SERVER)
            .attributes(Map.of("user.id", 7, "http.request.method", "POST", "url.path", "/pay")),
        () ->
            Spans.runInSpan(
                "service", outer -> Spans.runInSpan("charge", inner -> raise(exception))));

    JsonNode event = onlyEvent();
    JsonNode charge = sentry.span("charge");
    for (String id : List.of("trace_id", "span_id", "parent_span_id")) {
      assertThat(event.at("/contexts/trace/" + id)).isEqualTo(charge.get(id));
    }
    assertThat(event.get("event_id").asString())
        .matches("[0-9a-f]{12}4[0-9a-f]{3}[89ab][0-9a-f]{15}")
        .isEqualTo(sentry.ofType("event").get(0).header().get("event_id").asString());
    assertThat(
            Stream.of(
                    "/platform",
                    "/level",
                    "/release",
                    "/environment",
                    "/server_name",
                    "/transaction",
                    "/user/id",
                    "/request/url")
                .map(at -> event.at(at).asString()))
        .containsExactly("java", "error", "1.0", "production", "web-1", "POST /pay", "7", "/pay");
    assertThat(all(event, "/type")).containsExactly("IOException", "ErrorEventTest$Declined");
    assertThat(all(event, "/module"))
        .containsExactly("java.io", "dev.spanwise.sentry.internal.errors");
    assertThat(all(event, "/value")).containsExactly("reset: by peer", "card\ndeclined");
    assertThat(event.at("/exception/values/0/mechanism"))
        .isEqualTo(json("{'type':'chained','handled':false,'exception_id':1,'parent_id':0}"));
    assertThat(event.at("/exception/values/1/mechanism"))
        .isEqualTo(json("{'type':'auto.http.spanwise','handled':false,'exception_id':0}"));
    JsonNode frames = event.at("/exception/values/1/stacktrace/frames");
    assertThat(frames).hasSize(exception.getStackTrace().length);
    assertThat(frames.get(0).get("in_app").booleanValue()).isFalse();
    assertThat(frames.get(frames.size() - 1))
        .isEqualTo(
            json(
                "{'module':'"
                    + getClass().getName()
                    + "','function':'declined','filename':'ErrorEventTest.java','lineno':"
                    + exception.getStackTrace()[0].getLineNumber()
                    + ",'in_app':true,'native':false}"));
  }

  @Test
  void anExceptionThatTheWorkSurvivesIsNoEvent() {
    start();
    Spans.runInSpan(
        "request",
        request -> {
          failing("first try", new IllegalStateException());
          request.recordException(new IllegalArgumentException());
        });
    Spans.runInSpan("without exception", span -> span.setStatus(StatusCode.ERROR, "bad"));
    spanwise.flush();

    assertThat(sentry.spans()).hasSize(3);
    assertThat(sentry.events()).isEmpty();
  }

  @Test
  void theStatusPicksAmongEarlierAndLaterExceptions() {
    start();
    Span request = Spans.startSpan("request");
    request.recordException(new IllegalArgumentException("harmless"));
    failing("handler", new IllegalStateException("the cause"));
    failing("clean-up", new IllegalStateException("afterwards"));
    request.setAttribute("error.type", "java.lang.IllegalStateException");
    request.setStatus(StatusCode.ERROR, "the cause").end();

    assertThat(all(onlyEvent(), "/value")).containsExactly("the cause");
  }

  @Test
  void aWrapperIsReportedWithItsCause() {
    start();
    failing(
        SpanOptions.named("request"),
        () -> {
          RuntimeException cause = new IllegalStateException("inner");
          failing("query", cause);
          throw new Declined("outer", cause);
        });

    assertThat(all(onlyEvent(), "/value")).containsExactly("inner", "outer");
  }

  @Test
  void anExceptionThatWasTurnedIntoAFailureIsHandled() {
    start();
    Span request = Spans.startSpan("request");
    failing("query", new IllegalStateException("no database"));
    request.setAttribute("error.type", "503").setStatus(StatusCode.ERROR).end();

    assertThat(all(onlyEvent(), "/mechanism/handled")).containsExactly("true");
  }

  @Test
  void aJobWithinARequestFailsByItselfAndOnlyOnce() {
    start();
    SpanOptions message = SpanOptions.named("message").kind(SpanKind.CONSUMER);
    Spans.runInSpan("poll", poll -> failing(message, () -> raise(new IllegalStateException("a"))));
    failing(
        SpanOptions.named("request"),
        () -> {
          RuntimeException cause = new IllegalStateException("b");
          failing(SpanOptions.named("job").noParent(), () -> raise(cause));
          throw new Declined("wrapped", cause);
        });
    spanwise.flush();

    assertThat(sentry.events())
        .extracting(event -> event.get("transaction").asString())
        .containsExactly("message", "job");
  }

  @Test
  void oneInstanceThrownByTwoRequestsIsTwoEvents() {
    start();
    RuntimeException shared = new IllegalStateException();
    failing("first", shared);
    failing("second", shared);
    spanwise.flush();

    assertThat(sentry.events()).hasSize(2);
  }

  @Test
  void errorsAreSentEvenWhenSpansAreNot() {
    start("SENTRY_TRACES_SAMPLE_RATE=0");
    failing(
        SpanOptions.named("request"), () -> Spans.runInSpan("child", span -> raise(declined())));

    assertThat(onlyEvent().get("transaction").asString()).isEqualTo("request");
    assertThat(sentry.ofType("event").get(0).trace())
        .containsEntry("sampled", "false")
        .containsEntry("sample_rate", "0");
    assertThat(sentry.spans()).isEmpty();
    assertThat(sentry.reported()).containsOnly(entry("span/sample_rate", 2L));
    assertThat(spanwise.stats().started()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SPANWISE_SENTRY_ERRORS=false", "SENTRY_SAMPLE_RATE=0"})
  void withoutErrorsAnUnsampledSpanRecordsNothing(String setting) {
    start(setting);
    failing("request", declined());
    Context unsampled = extract(Map.of("sentry-trace", TRACE + "-" + PARENT + "-0"));
    Spans.runInSpan(
        SpanOptions.named("quiet").parentContext(unsampled),
        span -> assertThat(span.isRecording()).isFalse());
    spanwise.flush();

    assertThat(sentry.names()).containsExactly("request");
    assertThat(sentry.events()).isEmpty();
  }

  @Test
  void errorsThatTheirRateLeavesOutAreReported() {
    start("SENTRY_SAMPLE_RATE=1e-30");
    failing("request", declined());
    spanwise.flush();

    assertThat(sentry.reported()).containsOnly(entry("error/sample_rate", 1L));
  }

  @Test
  void anEventWithoutItsExceptionGivesTheSameFramesAndCauses() {
    start();
    Declined exception = declined();
    StringWriter printed = new StringWriter();
    exception.printStackTrace(new PrintWriter(printed));
    failing("with", exception);
    Attributes attributes =
        Attributes.builder()
            .put("exception.type", Declined.class.getName())
            .put("exception.message", exception.getMessage())
            .put("exception.stacktrace", printed.toString())
            .build();
    Spans.startSpan("without").addEvent("exception", attributes).setStatus(StatusCode.ERROR).end();
    spanwise.flush();

    JsonNode expected = sentry.events().get(0).get("exception");
    for (JsonNode frame : expected.findParents("native")) {
      if (frame.get("native").booleanValue()) {
        ((ObjectNode) frame).remove("filename"); // which Java does not print
      }
    }
    assertThat(sentry.events().get(1).get("exception")).isEqualTo(expected);
  }

  @Test
  void whatTheRecorderReplacedStaysReplaced() {
    start();
    Attributes safe =
        Attributes.builder()
            .put("exception.message", "withheld")
            .put("exception.stacktrace", "")
            .build();
    Spans.startSpan("job").recordException(declined(), safe).setStatus(StatusCode.ERROR).end();

    JsonNode event = onlyEvent();
    assertThat(all(event, "/value")).containsExactly("withheld");
    assertThat(event.toString()).doesNotContain("stacktrace", "reset");
  }

  @Test
  void aHugeStackKeepsBothEnds() {
    start();
    RuntimeException exception = new IllegalStateException();
    exception.setStackTrace(frames(1500, "m"));
    failing("job", exception);

    JsonNode frames = onlyEvent().at("/exception/values/0/stacktrace/frames");
    assertThat(frames).hasSize(1000);
    assertThat(IntStream.of(0, 499, 500, 999).map(i -> frames.get(i).get("lineno").intValue()))
        .containsExactly(1499, 1000, 499, 0);
  }

  @Test
  void aLongCircleOfLargeCausesFitsAndKeepsItsEnds() {
    start();
    RuntimeException root = new IllegalStateException("root");
    RuntimeException outer = root;
    for (int i = 0; i < 40; i++) {
      outer = new RuntimeException(i + "é".repeat(10_000), outer);
      outer.setStackTrace(frames(300, "m" + i));
    }
    root.initCause(outer);
    failing("job", outer);

    List<String> messages = all(onlyEvent(), "/value");
    assertThat(messages).hasSize(32).startsWith("root");
    assertThat(messages.get(31)).startsWith("39é");
  }

  private static StackTraceElement[] frames(int count, String method) {
    return IntStream.range(0, count)
        .mapToObj(line -> new StackTraceElement("com.shop.Cart", method, "Cart.java", line))
        .toArray(StackTraceElement[]::new);
  }

  @Test
  void anExceptionWhoseMethodsThrowIsStillReported() {
    start();
    RuntimeException hostile =
        new RuntimeException() {
          @Override
          public String getMessage() {
            throw new UnsupportedOperationException();
          }

          @Override
          public synchronized Throwable getCause() {
            throw new UnsupportedOperationException();
          }
        };
    Spans.startSpan("job").recordException(hostile).setStatus(StatusCode.ERROR).end();

    assertThat(all(onlyEvent(), "/type")).containsExactly("ErrorEventTest$1");
  }

  @Test
  void anExceptionIsCollectedWhileItsRequestIsOpenAndStillReportedWhole() {
    start();
    Span request = Spans.startSpan("request");
    WeakReference<?> exception = failTwoSpans();
    await()
        .until(
            () -> {
              System.gc();
              return exception.refersTo(null);
            });
    request.setStatus(StatusCode.ERROR, "card\ndeclined").end();

    JsonNode event = onlyEvent();
    assertThat(all(event, "/value")).containsExactly("reset: by peer", "card\ndeclined");
    assertThat(event.at("/contexts/trace/span_id")).isEqualTo(sentry.span("inner").get("span_id"));
    assertThat(event.at("/exception/values/0/stacktrace").toString()).contains("\"connect\"");
  }

  private static WeakReference<?> failTwoSpans() {
    Declined exception = declined();
    failing(SpanOptions.named("outer"), () -> Spans.runInSpan("inner", span -> raise(exception)));
    return new WeakReference<>(exception);
  }

  @Test
  void whatAnExceptionBecomesAfterItWasRecordedDoesNotShow() {
    start();
    RuntimeException exception = new IllegalStateException("first");
    failing("job", exception);
    exception.initCause(new IOException("later"));

    assertThat(all(onlyEvent(), "/value")).containsExactly("first");
  }

  @Test
  void theCopyOfAnExceptionIsBoundedAndCountsWhatItHolds() {
    ExceptionCopy.Maker maker = CopiedChain.maker(Redactor.installed());
    List<ExceptionCopy> copies = new ArrayList<>();
    long before = usedHeap();
    for (int i = 0; i < 20; i++) {
      RuntimeException outer = null;
      for (int depth = 0; depth < 40; depth++) {
        outer = new RuntimeException("\u20ac".repeat(9_000), outer);
        outer.setStackTrace(frames(1200, "m" + depth));
      }
      copies.add(maker.copy(outer, null, true));
    }
    long held = usedHeap() - before;

    assertThat(copies.get(0).bytes()).isLessThan(2 << 20);
    assertThat(copies.stream().mapToLong(ExceptionCopy::bytes).sum()).isBetween(held, 3 * held);
  }

  /** One collection may leave megabytes of an earlier test's garbage. */
  private static long usedHeap() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 5; i++) {
      System.gc();
      least =
          Math.min(least, Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }
    return least;
  }

  @Test
  void aFloodOfErrorsIsBoundedAndCounted() {
    start("SENTRY_TRACES_SAMPLE_RATE=0");
    for (int i = 0; i < 10; i++) {
      failing(
          SpanOptions.named("job").attribute("input", "x".repeat(1 << 20)),
          () -> raise(declined()));
    }
    spanwise.flush();

    assertThat(sentry.events()).hasSize(3);
    assertThat(sentry.reported()).containsEntry("error/queue_overflow", 7L);
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .startsWith("Error events were not delivered (7 so far)");
  }

  @SuppressWarnings("serial")
  static final class WeakPassword extends RuntimeException {
    WeakPassword() {
      super("needs twelve characters");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachMessageIsRedactedAloneAndBeforeItIsCut(boolean asPrinted) {
    start();
    String padding = " ".repeat(CopiedChain.MAX_MESSAGE_LENGTH - "x https://hunter2".length());
    Declined thrown =
        new Declined(
            "cannot parse password='hunter2",
            new IOException("x " + padding + "https://hunter2@git.test", new WeakPassword()));
    StringWriter printed = new StringWriter();
    thrown.printStackTrace(new PrintWriter(printed));
    Span span = Spans.startSpan("job");
    if (asPrinted) {
      span.addEvent(
          "exception",
          Attributes.builder()
              .put("exception.message", thrown.getMessage())
              .put("exception.stacktrace", printed.toString())
              .build());
    } else {
      span.recordException(thrown);
    }
    span.setStatus(StatusCode.ERROR).end();

    JsonNode event = onlyEvent();
    assertThat(all(event, "/value"))
        .containsExactly(
            "needs twelve characters",
            "x " + padding + "https://REDACTE",
            "cannot parse password='[REDACTED]'");
    assertThat(all(event, "/type").get(0)).isEqualTo("ErrorEventTest$WeakPassword");
    assertThat(all(event, "/stacktrace/frames/0/function")).doesNotContain("");
  }

  @Test
  void aStackTraceThatIsRedactedByNameGivesNoFramesOrCauses() {
    start("SPANWISE_REDACT_NAMES=stacktrace");
    failing("job", declined());

    JsonNode event = onlyEvent();
    assertThat(all(event, "/value")).containsExactly("card\ndeclined");
    assertThat(event.toString()).contains("Declined").doesNotContain("frames", "reset");
  }
}
