package dev.spanwise.testkit;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.BadArguments;
import dev.spanwise.internal.console.TraceTree;
import dev.spanwise.testkit.internal.Capture;
import dev.spanwise.testkit.internal.Outline;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.AssertionFailedError;

/**
 * Runs an engine for a test, captures what it would export, and fails the test if a span is left
 * open. Nothing leaves the process.
 *
 * <pre>{@code
 * @RegisterExtension static final SpanwiseExtension tracing = SpanwiseExtension.create();
 *
 * @Test
 * void checkoutPays() {
 *   checkout();
 *   tracing.assertTree("""
 *       checkout
 *         reserve
 *         pay [error]
 *       """);
 * }
 * }</pre>
 *
 * <p>The engine is installed behind {@code Spans} for the whole JVM, so tests that use this must
 * not run in parallel. In a static field it has one engine for the class, and otherwise one for
 * each test. Either way each test starts with no spans, and with no span active.
 */
public final class SpanwiseExtension
    implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private final Consumer<SpanwiseBuilder> customizer;
  private final Capture capture = new Capture();
  private @Nullable Spanwise engine;
  private @Nullable Scope testScope;
  private int enclosingClasses;

  private SpanwiseExtension(Consumer<SpanwiseBuilder> customizer) {
    this.customizer = customizer;
  }

  /** Returns an extension whose engine samples everything. */
  public static SpanwiseExtension create() {
    return create(builder -> {});
  }

  /** Returns an extension whose engine is set up further, for instance with rules to hide spans. */
  public static SpanwiseExtension create(Consumer<SpanwiseBuilder> customizer) {
    return BadArguments.isMissing(customizer, "SpanwiseExtension.create", "a Consumer")
        ? create()
        : new SpanwiseExtension(customizer);
  }

  /** Returns the engine, to hand to code that takes an {@code OpenTelemetry}. */
  public synchronized Spanwise engine() {
    if (engine == null) {
      SpanwiseBuilder builder =
          Spanwise.builder()
              .setting("OTEL_SDK_DISABLED", "false")
              .setting("OTEL_TRACES_SAMPLER", "parentbased_always_on")
              .setting("OTEL_TRACES_EXPORTER", "none")
              .setting("SENTRY_ENABLED", "false")
              .flushOnExit(false)
              .addSpanProcessor(capture.processor())
              .addSpanExporter(capture.exporter());
      customizer.accept(builder);
      engine = builder.start();
    }
    return engine;
  }

  /** Returns the spans that have ended so far in this test, in the order of their starts. */
  public List<SpanData> spans() {
    engine().flush();
    return TraceTree.inStartOrder(capture.ended());
  }

  /**
   * Returns the one ended span with a name, waiting briefly if spans are still open.
   *
   * @throws AssertionError if there is none, or more than one
   */
  public SpanData span(String name) {
    Supplier<List<SpanData>> named =
        () -> spans().stream().filter(span -> span.getName().equals(name)).toList();
    capture.awaitWhileOpen(() -> !named.get().isEmpty());
    List<SpanData> found = named.get();
    if (found.size() != 1) {
      throw new AssertionError(
          "Expected one span named \"" + name + "\", but found " + found.size() + report());
    }
    return found.get(0);
  }

  /**
   * Asserts the names, nesting and errors of all spans in this test, waiting briefly if some are
   * still open.
   *
   * @param expected one line for each span, with children indented beneath their parent in the
   *     order of their starts, and {@code [error]} after the name of a span that failed
   */
  public void assertTree(String expected) {
    assertOutline(expected, false);
  }

  /** As {@link #assertTree}, but siblings may have started in any order. */
  public void assertTreeInAnyOrder(String expected) {
    assertOutline(expected, true);
  }

  private void assertOutline(String text, boolean sorted) {
    String expected = Outline.parse(String.valueOf(text)).format(sorted);
    Supplier<String> outline = () -> Outline.of(spans()).format(sorted);
    capture.awaitWhileOpen(() -> outline.get().equals(expected));
    String actual = outline.get();
    if (!actual.equals(expected)) {
      throw new AssertionFailedError(
          "Expected the spans\n\n" + expected + "\nbut found others" + report(), expected, actual);
    }
  }

  private String report() {
    List<String> open = capture.open().stream().map(Throwable::getMessage).toList();
    return ". The ended spans are:\n\n" + TraceTree.draw(spans()) + String.join("\n", open);
  }

  /** Called by JUnit. */
  @Override
  public void beforeAll(ExtensionContext context) {
    enclosingClasses++;
    engine();
  }

  /** Called by JUnit. */
  @Override
  public void beforeEach(ExtensionContext context) {
    Spans.install(engine());
    engine().flush();
    capture.clear();
    testScope = Contexts.enterBoundary(Context.root());
  }

  /** Called by JUnit. */
  @Override
  public void afterEach(ExtensionContext context) {
    if (testScope != null) {
      testScope.close();
    }
    capture.awaitWhileOpen(() -> false);
    List<Throwable> open = capture.open();
    if (enclosingClasses == 0) {
      stop();
    }
    if (!open.isEmpty()) {
      AssertionError failure =
          new AssertionError(String.join("\n", open.stream().map(Throwable::getMessage).toList()));
      open.forEach(failure::addSuppressed);
      throw failure;
    }
  }

  /** Called by JUnit. */
  @Override
  public void afterAll(ExtensionContext context) {
    if (--enclosingClasses == 0) {
      stop();
    }
  }

  private synchronized void stop() {
    if (engine != null) {
      engine.close();
      engine = null;
    }
  }
}
