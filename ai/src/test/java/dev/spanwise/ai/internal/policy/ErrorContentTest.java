package dev.spanwise.ai.internal.policy;

import static dev.spanwise.ai.SpanType.AGENT_RUN;
import static dev.spanwise.ai.SpanType.MODEL_GENERATION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.ErrorInfo;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** While content is not captured, no exception carries it out. */
@ParameterizedClass
@ValueSource(booleans = {true, false})
class ErrorContentTest {
  private static final String BODY = "Cannot process: Anna Kowalska has diabetes, and is 54.";
  private static final String NOTICE = "[content withheld]";

  @RegisterExtension final Traced traced = new Traced();
  @Parameter boolean ownEngine;
  private Spanwise engine;

  @BeforeEach
  void start() {
    engine = ownEngine ? traced.startEngine(Map.of()) : null;
  }

  @AfterEach
  void stop() {
    if (engine != null) {
      engine.close();
    }
  }

  @Test
  void whatWrapsOrQuotesAFailureIsWithheldOnTheSpansAbove() {
    List<UnaryOperator<RuntimeException>> passings =
        List.of(
            failure -> failure,
            RuntimeException::new,
            failure -> new IllegalStateException("Asked about Kowalska", failure),
            failure -> new IllegalStateException("No answer: " + failure.getMessage()),
            failure -> new IllegalStateException(failure.getMessage().substring(21, 40)),
            failure -> new IllegalStateException("Cause: " + failure.getCause().getMessage()),
            failure -> new RuntimeException("twice", new Error(failure.toString())),
            failure -> {
              RuntimeException closing = new IllegalStateException("Kowalska's session");
              closing.addSuppressed(failure);
              return closing;
            });
    for (UnaryOperator<RuntimeException> passing : passings) {
      Throwable caught =
          catchThrowable(
              () ->
                  Spans.runInSpan(
                      "request",
                      request ->
                          Spans.runInSpan(
                              "service",
                              service -> {
                                throw passing.apply(failedCall());
                              })));
      assertThat(caught).hasStackTraceContaining("Kowalska");
    }

    assertThat(exported()).doesNotContain("Kowalska", "diabetes");
    assertThat(traced.spans())
        .hasSize(3 * passings.size())
        .allSatisfy(
            span -> {
              assertThat(span.getStatus().getDescription()).isEqualTo(NOTICE);
              assertThat(span.getEvents())
                  .singleElement()
                  .isNotInstanceOf(ExceptionEventData.class);
              assertThat(span.getEvents().toString()).contains("\tat " + getClass().getName());
            });
    assertThat(traced.spans().get(0).getEvents().toString())
        .contains(
            "java.lang.IllegalArgumentException: " + NOTICE,
            "\tSuppressed: java.lang.Error: " + NOTICE,
            "Caused by: java.io.IOException: " + NOTICE);
  }

  @Test
  void aQuoteIsKnownOnAnyThreadAndAfterTheFailureIsCollected() {
    inRequest(
        request -> {
          String message = failedCall().getMessage();
          System.gc();
          CompletableFuture.runAsync(
                  () -> {
                    request.recordException(new IOException(), eventOf(message));
                    request.addEvent("exception", eventOf(message));
                    request.setStatus(StatusCode.ERROR, "Failed: " + message);
                  })
              .join();
          TypedSpans.startSpan(AGENT_RUN.named("agent")).error(ErrorInfo.of(message));
        });

    assertThat(exported()).doesNotContain("Kowalska");
    assertThat(traced.span("request").getEvents()).hasSize(2);
  }

  @Test
  void unrelatedErrorsKeepTheirMessages() {
    inRequest(
        request -> {
          TypedSpans.startSpan(AGENT_RUN.named("agent")).error(new IOException("gave up"));
          failedCall();
          request.recordException(new IllegalArgumentException("The order 7 is closed."));
        });
    Spans.startSpan("another trace").setStatus(StatusCode.ERROR, BODY).end();

    assertThat(exported()).contains("The order 7 is closed.", "gave up");
    assertThat(traced.span("another trace").getStatus().getDescription()).isEqualTo(BODY);
  }

  @Test
  void aTraceWithMoreFailuresThanItRemembersWithholdsEverything() {
    inRequest(
        request -> {
          for (int i = 0; i < 70; i++) {
            TypedSpans.startSpan(MODEL_GENERATION.named("").hideInput())
                .error(new IOException("Kowalska " + i + "!"));
          }
          request.setStatus(StatusCode.ERROR, "Kowalska 69!");
        });

    assertThat(exported()).doesNotContain("Kowalska");
  }

  @Test
  void whatAClientLibraryMadeIsContentThoughNothingIsHidden() {
    RuntimeException refusal = new IllegalStateException(BODY);
    refusal.setStackTrace(
        new StackTraceElement[] {new StackTraceElement("com.openai.Parser", "read", null, 1)});
    TypedSpans.startSpan(MODEL_GENERATION.named(""))
        .error(ErrorInfo.of(refusal).id("refused").details(refusal));

    assertThat(exported()).doesNotContain("Kowalska").contains("com.openai.Parser.read", "refused");
  }

  @Test
  void aStatusThatWasSetBeforeItsExceptionIsWithheldToo() {
    TypedSpans.startSpan(MODEL_GENERATION.named("")).end();
    RuntimeException unparsed = new IllegalStateException(BODY);
    unparsed.setStackTrace(
        new StackTraceElement[] {new StackTraceElement("com.openai.Parser", "read", null, 1)});
    inRequest(request -> request.setStatus(StatusCode.ERROR, BODY).recordException(unparsed));

    assertThat(exported()).doesNotContain("Kowalska");
    assertThat(traced.span("request").getStatus().getDescription()).isEqualTo(NOTICE);
  }

  @Test
  void eitherSettingBringsTheMessagesBack() {
    for (String setting : List.of(AiSettings.CAPTURE_CONTENT, "SPANWISE_AI_ERROR_MESSAGES")) {
      traced.settings(Map.of(setting, "true"));
      failedCall();
    }

    exported();
    assertThat(traced.spans())
        .map(span -> span.getStatus().getDescription())
        .containsExactly(BODY, BODY);
  }

  private static RuntimeException failedCall() {
    RuntimeException failure = new IllegalArgumentException(BODY, new IOException("Kowalska"));
    failure.addSuppressed(new Error("Kowalska again"));
    TypedSpans.startSpan(MODEL_GENERATION.named("").input(BODY).hideInput()).error(failure);
    return failure;
  }

  private static void inRequest(Consumer<Span> work) {
    Spans.runInSpan("request", work::accept);
  }

  private static Attributes eventOf(String message) {
    return Attributes.builder()
        .put("exception.message", message)
        .put("exception.stacktrace", "Failure: " + message)
        .build();
  }

  /** Returns all that exporters and listeners were given. */
  private String exported() {
    if (engine != null) {
      engine.flush();
    }
    return traced.spans().stream().map(ErrorContentTest::textOf).collect(Collectors.joining())
        + traced.story()
        + traced.events().stream()
            .map(event -> event.getExportedSpan().getErrorInfo())
            .map(error -> error == null ? "" : error.getStack() + error.getDetails())
            .toList();
  }

  private static String textOf(SpanData span) {
    return span.getStatus().getDescription()
        + span.getAttributes()
        + span.getEvents().stream().map(EventData::getAttributes).toList();
  }
}
