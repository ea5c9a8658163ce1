package dev.spanwise;

import static io.opentelemetry.api.common.AttributeKey.booleanKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.OnEachEngine;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.StatusData;
import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;

class StartingSpansTest extends OnEachEngine {

  @Test
  void aCheckoutWithWorkThatFinishesLater() {
    CompletableFuture<Boolean> validation = new CompletableFuture<>();
    CompletableFuture<Boolean> order = new CompletableFuture<>();
    Span checkout =
        Spans.startSpan(SpanOptions.named("on-checkout-click").attribute("user.id", "123"));
    Span validate = Spans.startSpan("validate-shopping-cart");
    var validated =
        validation.thenAccept(valid -> validate.setAttribute("valid-form-data", valid).end());
    Span process = Spans.startSpan(SpanOptions.named("process-order").parentSpan(checkout));
    var processed =
        order.handle(
            (result, failure) -> {
              process.setStatus(StatusCode.ERROR).setAttribute("order-processed", "error").end();
              return result;
            });
    Spans.startSpan(SpanOptions.named("log-order").parentSpan(null)).end();
    elsewhere(() -> validation.complete(true));
    elsewhere(() -> order.completeExceptionally(new IOException()));
    CompletableFuture.allOf(validated, processed).join();
    Instant finished = Instant.ofEpochSecond(4_000_000_000L);
    checkout.end(finished);

    assertThat(span("validate-shopping-cart").getParentSpanId()).isEqualTo(idOf(checkout));
    assertThat(span("validate-shopping-cart").getAttributes().get(booleanKey("valid-form-data")))
        .isTrue();
    assertThat(span("process-order").getParentSpanId()).isEqualTo(idOf(checkout));
    assertThat(span("process-order").getStatus()).isEqualTo(StatusData.error());
    assertThat(span("log-order").getParentSpanContext().isValid()).isFalse();
    assertThat(span("log-order").getTraceId()).isNotEqualTo(checkout.getSpanContext().getTraceId());
    assertThat(span("on-checkout-click").getAttributes().get(stringKey("user.id")))
        .isEqualTo("123");
    assertThat(span("on-checkout-click").getEndEpochNanos()).isEqualTo(4_000_000_000_000_000_000L);
    assertNextParentIs(null);
  }

  @Test
  void anInactiveSpanMakesSiblings() {
    try (Span outer = Spans.startSpan("outer");
        Span inactive = Spans.startSpan(SpanOptions.named("inactive").inactive())) {
      assertNextParentIs(outer);
      assertThat(Spans.current()).isSameAs(outer).isNotSameAs(inactive);
    }
  }

  @Test
  void anUnsampledSpanIsAnObjectWhoseIdsPropagate() {
    SpanContext remote =
        SpanContext.createFromRemoteParent(
            "1".repeat(32), "2".repeat(16), TraceFlags.getDefault(), TraceState.getDefault());
    try (Span span =
            Spans.startSpan(
                SpanOptions.named("s").parentSpan(io.opentelemetry.api.trace.Span.wrap(remote)));
        Span child = Spans.startSpan("child")) {
      assertThat(child.isRecording()).isFalse();
      assertThat(child.getName()).isEqualTo("child");
      assertThat(child.getSpanContext().getTraceId()).isEqualTo(remote.getTraceId());
      assertThat(List.of(idOf(child), idOf(span), remote.getSpanId())).doesNotHaveDuplicates();
    }
    assertThat(spans()).isEmpty();
  }

  @Test
  void theCallbackFormRecordsAndRethrowsTheSameCheckedException() {
    IOException thrown = new IOException("disk full");
    assertThatThrownBy(
            () ->
                Spans.runInSpan(
                    "s",
                    span -> {
                      throw thrown;
                    }))
        .isSameAs(thrown);
    assertThat(thrown.getSuppressed()).isEmpty();
    assertThat(span("s").getStatus()).isEqualTo(StatusData.create(StatusCode.ERROR, "disk full"));
    assertThat(span("s").getEvents()).extracting(EventData::getName).containsExactly("exception");
    assertNextParentIs(null);
  }

  @Test
  void anAsyncSpanLastsUntilItsStageCompletes() {
    CompletableFuture<String> stage = new CompletableFuture<>();
    CompletableFuture<String> result = Spans.inSpanAsync("s", span -> stage);
    assertNextParentIs(null);
    assertThat(spans()).noneMatch(span -> span.getName().equals("s"));
    elsewhere(() -> stage.complete("done"));
    assertThat(result.join()).isEqualTo("done");
    assertThat(span("s").getStatus()).isEqualTo(StatusData.unset());
  }

  @Test
  void anAsyncFailureIsRecordedAndCancellingReachesTheStage() {
    IOException thrown = new IOException("late");
    CompletableFuture<String> failed =
        Spans.inSpanAsync(
            "failed",
            span -> CompletableFuture.<String>failedFuture(thrown).thenApply(String::trim));
    assertThatThrownBy(failed::join).cause().isSameAs(thrown);
    assertThat(span("failed").getStatus().getDescription()).isEqualTo("late");

    CompletableFuture<String> stage = new CompletableFuture<>();
    Spans.inSpanAsync("cancelled", span -> stage).cancel(true);
    assertThat(stage).isCancelled();
    assertThat(span("cancelled").hasEnded()).isTrue();
  }

  /** Uses virtual threads where the JDK has them. */
  private static ExecutorService manyThreads() {
    try {
      return (ExecutorService)
          Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    } catch (ReflectiveOperationException olderJdk) {
      return Executors.newFixedThreadPool(50);
    }
  }

  @Test
  void wrappedTasksAndCallbacksBelongToTheirOwnRequest() throws Exception {
    ExecutorService pool = Spans.wrap(manyThreads());
    CompletableFuture<Void> signal = new CompletableFuture<>();
    List<Future<?>> work = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      try (Span request = Spans.startSpan("request")) {
        String child = idOf(request);
        for (int task = 0; task < 100; task++) {
          work.add(
              pool.submit(
                  () -> {
                    Thread.sleep(1);
                    Spans.startSpan(child).end();
                    return child;
                  }));
        }
        work.add(signal.thenRun(Spans.wrap(() -> Spans.startSpan(child).end())));
        if (i == 0) {
          elsewhere(() -> Spans.startSpan("unwrapped").end());
        }
      }
    }
    elsewhere(
        () -> {
          try (Span own = Spans.startSpan("own")) {
            signal.complete(null);
            assertNextParentIs(own);
          }
        });
    for (Future<?> done : work) {
      done.get();
    }
    pool.shutdown();

    assertThat(spans())
        .filteredOn(span -> span.getName().equals(span.getParentSpanId()))
        .hasSize(10_100);
    assertThat(span("unwrapped").getParentSpanContext().isValid()).isFalse();
  }

  @Test
  void aScheduledTaskJoinsTheTraceButARepeatingOneDoesNot() throws Exception {
    ScheduledExecutorService pool = Spans.wrap(Executors.newSingleThreadScheduledExecutor());
    CompletableFuture<Span> repeating = new CompletableFuture<>();
    try (Span request = Spans.startSpan("request")) {
      assertThat(pool.schedule(Spans::current, 1, MILLISECONDS).get()).isSameAs(request);
      var unused =
          pool.scheduleAtFixedRate(() -> repeating.complete(Spans.current()), 0, 1, SECONDS);
      assertThat(repeating.get().getSpanContext().isValid()).isFalse();
    }
    pool.shutdown();
  }

  @Test
  void closingAWrappedPoolShutsItDownOnEveryJdk() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    ExecutorService wrapped = Spans.wrap(pool);
    Method close = wrapped.getClass().getMethod("close");
    close.setAccessible(true);
    close.invoke(wrapped);
    assertThat(pool.isShutdown()).isTrue();
  }
}
