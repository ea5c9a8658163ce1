package dev.spanwise.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.Programs;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.api.trace.TraceStateBuilder;
import io.opentelemetry.sdk.common.CompletableResultCode;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Weighs a full queue on the real heap, for each thing that a span can carry. */
@Timeout(120)
class QueueBoundTest {
  @Test
  void aFullQueueTakesNoMoreHeapThanItsSetting() throws Exception {
    Programs.withOptions("-XX:+UseSerialGC -XX:MarkSweepDeadRatio=0 -Xmx128m", Loads.class)
        .assertSuccess();
  }

  static final class Loads {
    private static final int QUEUE_BYTES = 2 << 20;
    private static int number;

    private Loads() {}

    public static void main(String[] args) {
      Map<String, Consumer<Spanwise>> loads = new LinkedHashMap<>();
      loads.put("nothing", on(span -> {}));
      loads.put("ids", on(Span::getSpanContext));
      loads.put("names", on(span -> span.setName(text(400))));
      loads.put("long keys", on(span -> span.setAttribute(text(400), 1)));
      loads.put("short keys", on(span -> times(100, () -> span.setAttribute(text(0), text(0)))));
      loads.put("events", on(span -> times(20, () -> span.addEvent(text(30)))));
      loads.put("status", on(span -> span.setStatus(StatusCode.ERROR, text(300))));
      loads.put("secrets", on(span -> span.setAttribute("sql", text(300) + " password=x")));
      loads.put("lists", on(span -> span.setAttribute("l", nested(List.of(1000 + number++)))));
      loads.put("maps", on(span -> span.setAttribute("m", nested(Map.of(text(0), 1.5)))));
      loads.put("exceptions", on(span -> span.recordException(new Heavy())));
      loads.put("links", on(span -> times(4, () -> span.addLink(remote(), Attributes.empty()))));
      loads.put("parents", engine -> Spans.startSpan(under(remote())).end());
      loads.put(
          "scopes", engine -> engine.getTracer(text(2000)).spanBuilder("s").startSpan().end());
      loads.put("roots", on(span -> span.setAttribute("a", text(2000)).addEvent(child())));
      loads.put("shared", on(span -> Spans.setTraceAttribute(child(), text(2000))));
      loads.forEach(Loads::weigh);
    }

    private static final class Heavy extends Exception {
      private static final long serialVersionUID = 1;

      @SuppressWarnings("UnusedVariable")
      private final byte[] payload = new byte[100_000];
    }

    private static Consumer<Spanwise> on(Consumer<Span> load) {
      return engine -> Spans.runInSpan("span", load::accept);
    }

    /** Returns a string of its own, in characters that take two bytes. */
    private static String text(int length) {
      return number++ + "\u20ac".repeat(length);
    }

    private static String child() {
      Spans.startSpan("child").end();
      return "after the child";
    }

    private static void times(int count, Runnable action) {
      IntStream.range(0, count).forEach(i -> action.run());
    }

    private static List<Object> nested(Object item) {
      return IntStream.range(0, 30).mapToObj(i -> item).toList();
    }

    private static SpanOptions under(SpanContext parent) {
      return SpanOptions.named("s").parentSpan(io.opentelemetry.api.trace.Span.wrap(parent));
    }

    private static SpanContext remote() {
      TraceStateBuilder state = TraceState.builder();
      times(30, () -> state.put("k" + number++, "v".repeat(200) + number));
      return SpanContext.createFromRemoteParent(
          "%032x".formatted(number),
          "%016x".formatted(number),
          TraceFlags.getSampled(),
          state.build());
    }

    private static void weigh(String name, Consumer<Spanwise> load) {
      Semaphore permits = new Semaphore(1);
      try (Spanwise engine =
          Spanwise.builder()
              .setting("SPANWISE_QUEUE_SIZE", "2MB")
              .setting("OTEL_LOG_LEVEL", "none")
              .addSpanExporter(
                  Exporters.of(
                      spans -> {
                        permits.acquireUninterruptibly();
                        return CompletableResultCode.ofSuccess();
                      }))
              .start()) {
        load.accept(engine); // loads its classes
        engine.flush();
        long before = usedHeap();
        while (engine.stats().dropped().get("queue_full") < 300) {
          times(100, () -> load.accept(engine));
          dispatch(engine);
        }
        System.gc();
        dispatch(engine);
        long held = usedHeap() - before;
        permits.release(1_000_000);
        System.err.println(name + ": " + (held >> 10) + " kB");
        assertThat(held).as(name).isBetween(QUEUE_BYTES / 8L, QUEUE_BYTES * 11L / 10);
      }
    }

    /** Returns once the spans have left the hand-off, which has a bound of its own. */
    private static void dispatch(Spanwise engine) {
      Thread dispatcher =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals("spanwise-dispatch"))
              .findFirst()
              .orElseThrow();
      long sleeps = sleepsOf(dispatcher);
      while (sleepsOf(dispatcher) < sleeps + 3) {
        engine.flush(Duration.ofNanos(100_000));
      }
    }

    @SuppressWarnings("deprecation") // its replacement came with Java 19
    private static long sleepsOf(Thread thread) {
      return ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId()).getWaitedCount();
    }

    private static long usedHeap() {
      System.gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
  }
}
