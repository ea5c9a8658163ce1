package dev.spanwise.testkit;

import static io.opentelemetry.api.common.AttributeKey.longKey;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

class SpanwiseExtensionTest {
  @Nested
  class Assertions {
    @RegisterExtension final SpanwiseExtension tracing = SpanwiseExtension.create();

    @BeforeEach
    void checkout() {
      Spans.runInSpan(
          "checkout",
          checkout -> {
            Spans.runInSpan("reserve", span -> span.setAttribute("items", 3));
            Spans.runInSpan("pay", span -> span.setStatus(StatusCode.ERROR, "declined"));
          });
    }

    @Test
    void acceptTheTreeHoweverItIsIndented() {
      tracing.assertTree("\r\n checkout\r\n\t\treserve \r\n\r\n\t\tpay [error]");
      tracing.assertTreeInAnyOrder("checkout\n    pay [error]\n    reserve\n");
      assertThat(tracing.span("reserve").getAttributes().get(longKey("items"))).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(
        strings = {
          "checkout\n  reserve\n  pay",
          "checkout\n  pay [error]\n  reserve",
          "checkout\n  reserve\n    pay [error]",
          "checkout\n  reserve",
          ""
        })
    void refuseAnotherTreeAndPrintTheRealOne(String expected) {
      assertThatThrownBy(() -> tracing.assertTree(expected))
          .isInstanceOf(AssertionError.class)
          .hasMessageContainingAll("|- reserve", "items=3", "`- pay", "ERROR: declined");
    }

    @Test
    void sayWhenASpanIsMissing() {
      assertThatThrownBy(() -> tracing.span("ship")).hasMessageContainingAll("found 0", "checkout");
    }

    @Test
    void waitForASpanThatAnotherThreadIsAboutToEnd() {
      Span late = Spans.startSpan("late");
      CompletableFuture.delayedExecutor(100, MILLISECONDS).execute(late::end);
      assertThat(tracing.span("late").hasEnded()).isTrue();
    }
  }

  @Test
  void failsOnlyTheTestThatLeavesASpanOpenAndSaysWhereItStarted() {
    Events tests =
        EngineTestKit.engine("junit-jupiter")
            .selectors(DiscoverySelectors.selectClass(Leaky.class))
            .execute()
            .testEvents();

    tests.assertStatistics(count -> count.failed(1).succeeded(1));
    TestExecutionResult result =
        tests.failed().list().get(0).getRequiredPayload(TestExecutionResult.class);
    assertThat(result.getThrowable().orElseThrow())
        .hasMessageContainingAll(
            "\"forgotten\" is still open", "Leaky.firstLeaks(SpanwiseExtensionTest.java:");
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Leaky {
    @RegisterExtension static final SpanwiseExtension tracing = SpanwiseExtension.create();
    static final Tracer tracer = tracing.engine().getTracer("kept for all tests");

    @Test
    void firstLeaks() {
      assertThat(Spans.startSpan("forgotten").isRecording()).isTrue();
    }

    @Test
    void secondStartsClean() {
      tracer.spanBuilder("fresh").startSpan().end();
      tracing.assertTree("fresh");
      assertThat(tracing.span("fresh").getParentSpanContext().isValid()).isFalse();
    }
  }
}
