package dev.spanwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.fixtures.WithReceiver;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Calls each public operation at every depth near the end of the stack, deepest first, so that the
 * overflow strikes at each call within it in turn. The first sweeps also meet classes that are not
 * yet loaded.
 */
@Timeout(120)
@SuppressWarnings("MustBeClosedChecker")
class StackOverflowTest {
  @ParameterizedTest
  @CsvSource({"-Xint, 1, plain", "-Xint, 1, tail and live", "-Xbatch, 3, plain"})
  void anOverflowAnywhereCostsAtMostThatSpan(String mode, String passes, String features)
      throws Exception {
    Programs.withOptions(
            mode + " -Xmx256m -XX:MaxJavaStackTraceDepth=8", Sweeps.class, passes, features)
        .assertSuccess();
  }

  static final class Sweeps implements TextMapGetter<Map<String, String>> {
    private static final int DEPTHS = 700;
    private static final String PARENT = "00-" + "1".repeat(32) + "-" + "2".repeat(16) + "-01";

    private final Set<String> exported = ConcurrentHashMap.newKeySet();
    private final Exception failure = new IllegalStateException("no", new Exception("cause"));
    private final Spanwise spanwise;
    private final Tracer tracer;
    private volatile int duplicates;
    private Span subject;
    private int depthsLeft;
    private int overflows;
    private int number;

    private Sweeps(boolean plain) {
      SpanwiseBuilder builder =
          Spanwise.builder()
              .setting("OTEL_BSP_MAX_EXPORT_BATCH_SIZE", "16")
              .addSpanExporter(Exporters.of(this::export));
      if (!plain) {
        builder.setting("SPANWISE_TAIL_RATIO", "1").setting("SPANWISE_LIVE", "true");
        builder.dropSpans("name:dropped").hideSpans("name:hidden");
      }
      spanwise = builder.start();
      tracer = GlobalOpenTelemetry.getTracer("test");
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread exports
    private CompletableResultCode export(Iterable<SpanData> spans) {
      spans.forEach(span -> duplicates += exported.add(span.getSpanId()) ? 0 : 1);
      return CompletableResultCode.ofSuccess();
    }

    public static void main(String[] args) throws Exception {
      Sweeps sweeps = new Sweeps(args[1].equals("plain"));
      sweeps.run(Integer.parseInt(args[0]));
    }

    private void run(int passes) throws Exception {
      onSmallStack(() -> sweep(() -> Spans.startSpan("the very first").end()));
      useOthersClasses();
      for (int pass = 0; pass < passes; pass++) {
        for (Map.Entry<String, Runnable> operation : operations().entrySet()) {
          onSmallStack(() -> check(operation.getKey(), operation.getValue()));
        }
        onSmallStack(this::checkEnds);
      }
      Span last = Spans.startSpan("last");
      last.end();
      assertThat(spanwise.flush()).isTrue();
      assertThat(exported).contains(last.getSpanContext().getSpanId());
      spanwise.close();
      TraceStats stats = spanwise.stats();
      assertThat(duplicates).isZero();
      assertThat(stats.exported()).isEqualTo(exported.size());
      assertThat(stats.exported() + WithReceiver.dropped(stats)).isEqualTo(stats.started());
      assertThat(stats.dropped().get("internal_error")).isPositive();
    }

    /** Initialises the classes that this test uses itself, which Spanwise cannot protect. */
    private void useOthersClasses() {
      W3CBaggagePropagator stock = W3CBaggagePropagator.getInstance();
      Context context = stock.extract(Context.root(), Map.of("baggage", "a=b"), this);
      stock.inject(context, new HashMap<String, String>(), Map::put);
      CompletableFuture.completedFuture(context).join().makeCurrent().close();
    }

    private static void onSmallStack(Runnable work) throws Exception {
      FutureTask<Void> task = new FutureTask<>(work, null);
      Thread thread = new Thread(null, task, "sweeps", 320 << 10);
      thread.setDaemon(true);
      thread.start();
      task.get();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private Map<String, Runnable> operations() {
      Attributes some = Attributes.of(AttributeKey.longArrayKey("sizes"), List.of(1L, 2L));
      Map<String, Runnable> all = new LinkedHashMap<>();
      all.put("inSpan, failing", this::failInSpan);
      all.put("builder", () -> tracer.spanBuilder("b").setAttribute("a", 1).startSpan().end());
      all.put("root", () -> tracer.spanBuilder("r").setNoParent().startSpan().end());
      all.put("startSpan", () -> Spans.startSpan("s").end());
      all.put("options", () -> Spans.startSpan(SpanOptions.named("o").attribute("a", 1)).end());
      all.put("hidden", () -> Spans.runInSpan("hidden", s -> Spans.startSpan("dropped").end()));
      all.put("async", () -> Spans.inSpanAsync("a", s -> CompletableFuture.completedFuture(1)));
      all.put("wrap", () -> Spans.wrap((Runnable) Spans::current).run());
      all.put("scope", this::enterAndLeave);
      all.put("attribute", () -> subject.setAttribute("key " + number++ % 100, 1));
      all.put("nested", () -> subject.setAttribute("map", Map.of("list", new int[] {1})));
      all.put("remove", () -> subject.setAttribute("k", 1.5).removeAttribute("k"));
      all.put("event", () -> subject.addEvent("event", some));
      all.put("link", () -> subject.addLink(subject.getSpanContext(), some));
      all.put("status", () -> subject.setStatus(StatusCode.ERROR, "bad").setName("renamed"));
      all.put("exception", () -> subject.recordException(failure));
      all.put("read", () -> subject.getAttributes().get(AttributeKey.stringKey(subject.getName())));
      all.put("trace", () -> Spans.setTraceAttribute("tenant", number++));
      all.put("wrapper", this::startUnderWrapper);
      all.put("headers", this::injectAndExtract);
      all.put("stats", spanwise::stats);
      all.put("flush", () -> spanwise.flush(Duration.ZERO));
      return all;
    }

    private void failInSpan() {
      try {
        Spans.runInSpan(
            "failing",
            span -> {
              throw failure;
            });
      } catch (Exception thrown) {
        if (!failure.equals(thrown)) {
          throw new AssertionError(thrown);
        }
      }
    }

    private void enterAndLeave() {
      try (Scope unused = Baggage.builder().put("a", "b").build().makeCurrent()) {
        subject.makeCurrent().close();
      }
    }

    private void startUnderWrapper() {
      Context wrapped =
          Context.root().with(io.opentelemetry.api.trace.Span.wrap(subject.getSpanContext()));
      tracer.spanBuilder("child").setParent(wrapped).startSpan().end();
    }

    private void injectAndExtract() {
      Map<String, String> headers = new HashMap<>();
      spanwise.getPropagators().getTextMapPropagator().inject(Context.current(), headers, Map::put);
      headers.putAll(Map.of("traceparent", PARENT, "tracestate", "a=b", "baggage", "c=d"));
      Context remote =
          spanwise.getPropagators().getTextMapPropagator().extract(Context.root(), headers, this);
      tracer.spanBuilder("server").setParent(remote).startSpan().end();
    }

    @Override
    public Iterable<String> keys(Map<String, String> headers) {
      return headers.keySet();
    }

    @Override
    public String get(Map<String, String> headers, String key) {
      return headers.get(key);
    }

    private void check(String name, Runnable operation) {
      Spans.runInSpan(
          "subject",
          span -> {
            subject = span;
            overflows = 0;
            sweep(operation);
            assertThat(overflows).as(name).isPositive();
            operation.run();
          });
      assertThat(Context.current()).as(name).isSameAs(Context.root());
      assertThat(spanwise.flush()).as(name).isTrue();
      assertThat(exported).as(name).contains(subject.getSpanContext().getSpanId());
    }

    /** A call of {@code end} either throws and leaves the span open, or accounts for it. */
    private void checkEnds() {
      TraceStats before = spanwise.stats();
      List<Span> open = new ArrayList<>();
      for (int i = 0; i < 2 * DEPTHS; i++) {
        open.add(Spans.startSpan(SpanOptions.named("to end").inactive()).addEvent("e"));
      }
      Span[] spans = open.toArray(Span[]::new);
      number = 0;
      sweep(() -> spans[number++].end());
      open.forEach(Span::end);
      assertThat(spanwise.flush()).isTrue();
      TraceStats after = spanwise.stats();
      assertThat(
              after.exported()
                  - before.exported()
                  + WithReceiver.dropped(after)
                  - WithReceiver.dropped(before))
          .isEqualTo(spans.length);
    }

    /** The second time is shifted by part of a frame. */
    private void sweep(Runnable operation) {
      descend(operation);
      descendShifted(operation, 1, 2);
    }

    private long descendShifted(Runnable operation, long padding, long more) {
      descend(operation);
      return padding + more;
    }

    @SuppressWarnings("InfiniteRecursion")
    private void descend(Runnable operation) {
      try {
        descend(operation);
      } catch (StackOverflowError bottom) {
        depthsLeft = DEPTHS;
      }
      if (depthsLeft-- > 0) {
        try {
          operation.run();
        } catch (StackOverflowError | InternalError expected) { // linking a lambda wraps it
          overflows++;
        }
      }
    }
  }
}
