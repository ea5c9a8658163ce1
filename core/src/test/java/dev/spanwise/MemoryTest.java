package dev.spanwise;

import static dev.spanwise.Builders.sendingTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.LoopbackServer;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.File;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of these runs in a heap too small for a leak. */
class MemoryTest extends WithReceiver {
  static final class Overlapping {
    private Overlapping() {}

    public static void main(String[] args) throws Exception {
      Spans.install(
          args[0].equals("stock")
              ? OpenTelemetrySdk.builder()
                  .setTracerProvider(
                      SdkTracerProvider.builder()
                          .addSpanProcessor(SimpleSpanProcessor.create(SpanExporter.composite()))
                          .build())
                  .build()
              : Spanwise.builder().setting("OTEL_TRACES_EXPORTER", "none").build());
      String lastTrace = "";
      for (int i = 0; i < 1_000_000; i++) {
        Span a = Spans.startSpan("a");
        Span b = Spans.startSpan("b");
        a.end();
        b.end();
        String trace = a.getSpanContext().getTraceId();
        assertThat(!trace.equals(lastTrace) && trace.equals(b.getSpanContext().getTraceId()))
            .isTrue();
        lastTrace = trace;
      }
      assertThat(Context.current()).isSameAs(Context.root());

      ExecutorService ender = Executors.newSingleThreadExecutor();
      List<Span> open = new ArrayList<>();
      for (int i = 0; i < 1_000_000; i++) {
        Span newest = Spans.startSpan("ended by another thread");
        if (open.size() == 1000) {
          ender.submit(() -> open.forEach(Span::end)).get();
          open.clear();
        }
        open.add(newest);
      }
      ender.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spanwise", "stock"})
  void aThreadWhoseSpansEndOutOfOrderOrElsewhereDoesNotGrow(String engine) throws Exception {
    ChildJvm program = Programs.withHeap("32m", Map.of(), Overlapping.class, engine);
    assertThat(program.errorLines()).isEmpty();
    assertThat(program.awaitExit()).isZero();
  }

  static final class Flood {
    private Flood() {}

    public static void main(String[] args) throws Exception {
      try (Spanwise spanwise = Spanwise.start()) {
        for (int i = 0; i < 5000; i++) {
          Object body = i % 50 == 0 ? new byte[5 << 20] : "\u20ac".repeat(110_000);
          Spans.runInSpan(
              "large",
              root -> {
                root.setAttribute("body", body);
                Spans.startSpan("small, but holds its root").end();
              });
        }
        System.out.println("dropped " + spanwise.stats().dropped().get("queue_full"));
        System.in.read();
        await().atMost(Duration.ofSeconds(40)).until(() -> spanwise.stats().queued() == 0);
        Spans.startSpan("after").end();
        spanwise.flush();
        System.out.println("counted " + (spanwise.stats().exported() + dropped(spanwise.stats())));
      }
    }
  }

  @Test
  void largeSpansWithTheReceiverDownAreDroppedAndDeliveryResumes() throws Exception {
    int port = LoopbackServer.freePort();
    ChildJvm program =
        Programs.withHeap(
            "128m",
            Map.of(
                "OTEL_EXPORTER_OTLP_ENDPOINT",
                "http://127.0.0.1:" + port,
                "OTEL_BSP_SCHEDULE_DELAY",
                "100"),
            Flood.class);
    assertThat(program.awaitLine("dropped ")).asInt().isBetween(4500, 9999);
    try (Receiver late = new Receiver(port)) {
      program.closeInput();
      assertThat(program.awaitLine("counted ")).isEqualTo("10001");
      assertThat(program.awaitExit()).isZero();
      assertThat(late.names()).contains("large").endsWith("after");
    }
  }

  static final class Restarts {
    private Restarts() {}

    public static void main(String[] args) throws Exception {
      WeakReference<ClassLoader> loader = restartInOwnLoader(args[0]);
      await()
          .until(
              () -> {
                System.gc();
                return loader.get() == null;
              });
      assertThat(engineThreads()).isEmpty();
    }

    /** A thread, shutdown hook or thread-local of any of the engines would pin the loader. */
    private static WeakReference<ClassLoader> restartInOwnLoader(String endpoint) throws Exception {
      List<URL> classPath = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        classPath.add(Path.of(entry).toUri().toURL());
      }
      try (URLClassLoader loader =
          new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
        Method restart =
            loader.loadClass(Restarts.class.getName()).getDeclaredMethod("restart", String.class);
        restart.setAccessible(true);
        restart.invoke(null, endpoint);
        return new WeakReference<>(loader);
      }
    }

    static void restart(String endpoint) {
      for (int i = 0; i < 1000; i++) {
        try (Spanwise spanwise = sendingTo(endpoint).setting("SPANWISE_LIVE", "true").start()) {
          Spans.startSpan("s").end();
        }
      }
    }
  }

  @Test
  void aThousandStartsLeakNoThreadHookOrClassLoader() throws Exception {
    ChildJvm program = Programs.withHeap("32m", Map.of(), Restarts.class, receiver.url());
    assertThat(program.errorLines()).isEmpty();
    assertThat(program.awaitExit()).isZero();
    assertThat(receiver.spans()).hasSize(1000);
  }
}
