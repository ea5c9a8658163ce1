package dev.spanwise;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.errors.StackTraces;
import dev.spanwise.fixtures.OnEachEngine;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.lang.invoke.MethodHandles;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Exceptions that misbehave still reach the caller, and are recorded as far as they can be read.
 */
@SuppressWarnings({"serial", "UnsynchronizedOverridesSynchronized", "OverrideThrowableToString"})
class HostileExceptionsTest extends OnEachEngine {
  private static final String OWN_FRAME = "\tat " + HostileExceptionsTest.class.getName();

  static final class Hostile extends RuntimeException {
    private final List<String> methods;
    private final String fault;

    Hostile(String methods, String fault) {
      super("outer", new SQLException("no such table"));
      this.methods = List.of(methods.split(" "));
      this.fault = fault;
    }

    private void misbehave(String method) {
      if (methods.contains(method)) {
        switch (fault) {
          case "throws" -> throw new UnsupportedOperationException();
          case "throws itself" -> throw this;
          case "runs out of heap" -> throw new OutOfMemoryError();
          default -> misbehave(method);
        }
      }
    }

    @Override
    public String getMessage() {
      misbehave("getMessage");
      return super.getMessage();
    }

    @Override
    public String toString() {
      misbehave("toString");
      return super.toString();
    }

    @Override
    public Throwable getCause() {
      misbehave("getCause");
      return super.getCause();
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      misbehave("getStackTrace");
      return super.getStackTrace();
    }

    @Override
    public void printStackTrace(PrintWriter out) {
      misbehave("printStackTrace");
      super.printStackTrace(out);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "getMessage, true, true",
    "toString, true, true",
    "printStackTrace, true, true",
    "getStackTrace, true, true",
    "getCause, true, false",
    "getMessage getStackTrace, false, true",
    "getMessage toString getCause getStackTrace printStackTrace, false, false"
  })
  void whatCanBeReadIsKept(String methods, boolean frames, boolean cause) {
    for (String fault : List.of("throws", "throws itself", "runs out of heap", "overflows")) {
      SpanData span = failedBy(new Hostile(methods, fault));

      assertThat(textOf(span, "type")).endsWith("HostileExceptionsTest.Hostile");
      String stack = textOf(span, "stacktrace");
      assertThat(stack).startsWith(Hostile.class.getName());
      assertThat(stack.lines().skip(1).limit(1).anyMatch(line -> line.startsWith(OWN_FRAME)))
          .isEqualTo(frames);
      assertThat(stack.contains("Caused by: java.sql.SQLException: no such table"))
          .isEqualTo(cause);
    }
  }

  @Test
  void aHostileCauseOrSuppressedExceptionCostsOnlyItsOwnMessage() {
    RuntimeException outer = new IllegalStateException("top", new Hostile("getMessage", "throws"));
    outer.addSuppressed(new Hostile("toString", "overflows"));

    assertThat(
            textOf(failedBy(outer), "stacktrace")
                .lines()
                .filter(line -> !line.matches("\t+(at|\\.\\.\\.) .*")))
        .containsExactly(
            "java.lang.IllegalStateException: top",
            "\tSuppressed: " + Hostile.class.getName() + ": outer",
            "\tCaused by: java.sql.SQLException: no such table",
            "Caused by: " + Hostile.class.getName(),
            "Caused by: java.sql.SQLException: no such table");
  }

  @Test
  void aWalkedChainReadsAsTheJdkPrintsIt() {
    RuntimeException outer = new IllegalStateException("same", new IOException("same"));
    outer.addSuppressed(new Error(null, new SQLException("same")));

    assertThat(StackTraces.of(outer, "same")).isEqualTo(StackTraces.of(outer, null));
  }

  @Test
  void aHugeChainKeepsItsEnds() {
    RuntimeException outer = new IllegalStateException("the root");
    for (int i = 0; i < 50_000; i++) {
      outer = new RuntimeException("level " + i, outer, false, false) {};
    }

    assertThat(textOf(failedBy(outer), "stacktrace"))
        .containsSubsequence("level 49999", "causes left out", ": the root", OWN_FRAME)
        .hasSizeLessThan(100_000);
  }

  @Test
  void circlesAndEndlessChainsEnd() {
    class Endless extends RuntimeException {
      @Override
      public Throwable getCause() {
        return new Endless();
      }
    }
    RuntimeException first = new IllegalStateException("first");
    RuntimeException second = new IllegalArgumentException("second", first);
    first.initCause(second).addSuppressed(new Hostile("toString", "throws"));
    second.addSuppressed(first);

    assertThat(textOf(failedBy(first), "stacktrace")).containsOnlyOnce("second");
    assertThat(textOf(failedBy(new Endless()), "stacktrace"))
        .contains(OWN_FRAME)
        .hasSizeLessThan(100_000);
  }

  @Test
  void anExceptionThatPrintsWithoutEndOrTooMuchKeepsItsFrames() {
    assumeThat(isOurs()).isTrue();
    RuntimeException talkative =
        new RuntimeException("x".repeat(2 << 20)) {
          @Override
          public void printStackTrace(PrintWriter out) {
            Stream.generate(() -> "and so on").forEach(out::println);
          }
        };

    assertThat(StackTraces.of(talkative, null))
        .contains(": [2097152 characters left out]", OWN_FRAME);
    assertThat(textOf(failedBy(talkative), "type")).isEqualTo(talkative.getClass().getName());
  }

  public static final class Template extends RuntimeException {}

  @Test
  void localAnonymousAndHiddenClassesHaveAType() throws Exception {
    assumeThat(isOurs()).isTrue();
    class Local extends RuntimeException {}
    Class<?> hidden;
    try (InputStream code =
        getClass().getResourceAsStream("HostileExceptionsTest$Template.class")) {
      hidden = MethodHandles.lookup().defineHiddenClass(code.readAllBytes(), true).lookupClass();
    }

    for (RuntimeException nameless :
        List.of(
            new Local(),
            new RuntimeException() {},
            (RuntimeException) hidden.getConstructor().newInstance())) {
      assertThat(textOf(failedBy(nameless), "type")).isEqualTo(nameless.getClass().getName());
    }
  }

  /** Leaves the exception out of every assertion, whose failure could not print it. */
  private SpanData failedBy(RuntimeException exception) {
    String name = UUID.randomUUID().toString();
    boolean reachedTheCaller = false;
    try {
      Spans.runInSpan(
          name,
          span -> {
            throw exception;
          });
    } catch (Throwable caught) {
      reachedTheCaller = caught == exception;
    }
    assertThat(reachedTheCaller).isTrue();
    SpanData span = span(name);
    assertThat(span.getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
    assertThat(span.getEvents().size()).isOne();
    return span;
  }

  private static String textOf(SpanData span, String key) {
    return span.getEvents().get(0).getAttributes().get(stringKey("exception." + key));
  }
}
