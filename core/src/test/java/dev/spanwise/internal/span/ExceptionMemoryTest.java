package dev.spanwise.internal.span;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A recorded exception keeps nothing alive. */
class ExceptionMemoryTest extends WithExporter {
  @Test
  void aWaitingSpanLetsItsExceptionGo() {
    start("OTEL_BSP_SCHEDULE_DELAY", "1h");
    awaitCollection(recordOne());

    ExceptionEventData event = (ExceptionEventData) span("job").getEvents().get(0);
    StringWriter printed = new StringWriter();
    event.getException().printStackTrace(new PrintWriter(printed));
    assertThat(event.getException()).hasMessage("disk");
    assertThat(printed.toString()).startsWith("java.io.IOException: disk").contains("recordOne");
  }

  private static WeakReference<?> recordOne() {
    IOException exception = new IOException("disk");
    Spans.startSpan("job").recordException(exception).end();
    return new WeakReference<>(exception);
  }

  @Test
  void aThreadThatSawAFailureLetsTheApplicationsClassLoaderGo() throws Exception {
    start();
    awaitCollection(failInOwnLoader());
  }

  private static WeakReference<?> failInOwnLoader() throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method fail = loader.loadClass(Application.class.getName()).getDeclaredMethod("fail");
      fail.setAccessible(true);
      assertThat(fail.invoke(null)).isEqualTo(1);
      return new WeakReference<>(loader);
    }
  }

  static final class Application {
    private Application() {}

    /** Returns how many events the failed span has. */
    static int fail() {
      List<SpanData> exported = new ArrayList<>();
      try (Spanwise spanwise = Exporters.builder(exported).start()) {
        try {
          Spans.runInSpan(
              "request",
              span -> {
                throw new IOException("disk");
              });
        } catch (IOException expected) {
          spanwise.flush();
        }
      }
      return exported.get(0).getEvents().size();
    }
  }

  private static void awaitCollection(WeakReference<?> reference) {
    await()
        .until(
            () -> {
              System.gc();
              return reference.refersTo(null);
            });
  }
}
