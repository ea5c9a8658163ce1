package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.picocli.TracedCommandLine;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.ContextPropagators;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Real old releases, which the build copies, stand first on the class path of a child JVM. */
class OldReleasesTest {
  @AutoClose private final Receiver receiver = new Receiver();

  @Test
  void picocli3RunsUntracedAfterOneWarning() throws Exception {
    assertThat(run(Tool.class, "picocli-3.9.6.jar"))
        .contains("exits [3, 2, 1]")
        .containsOnlyOnce("Spanwise needs picocli 4.0 or later");
    assertThat(receiver.spans()).isEmpty();
  }

  @Test
  void theFirstPicocli4IsTraced() throws Exception {
    assertThat(run(Tool.class, "picocli-4.0.0.jar"))
        .contains("exits [3, 2, 1]")
        .doesNotContain("Spanwise", "WARNING");
    assertThat(Trees.draw(receiver)).contains("CLI tool ERROR", "Handler:tool ERROR +exception");
  }

  @Test
  void anOldOpenTelemetryGivesNoOpSpansAfterOneWarning() throws Exception {
    assertThat(
            run(Service.class, "opentelemetry-api-1.31.0.jar", "opentelemetry-context-1.31.0.jar"))
        .contains("answers [plain, typed, step, task]")
        .containsOnlyOnce("WARNING")
        .contains("opentelemetry-api 1.49 or later, but found 1.31.0");
    assertThat(receiver.spans()).isEmpty();
  }

  private String run(Class<?> main, String... jars) throws Exception {
    List<String> path = new ArrayList<>();
    Stream.of(jars).forEach(jar -> path.add(Path.of("target/old-releases", jar).toString()));
    path.addAll(Checkout.classPath("(?!picocli-|logback|slf4j|opentelemetry-(api|context)-).*"));
    if (main == Tool.class) {
      path.addAll(Checkout.classPath("opentelemetry-(api|context)-.*"));
    }
    try (ChildJvm child =
        new ChildJvm(
            receiver, Map.of(), "-cp", String.join(File.pathSeparator, path), main.getName())) {
      return child.assertSuccess();
    }
  }

  @CommandLine.Command(name = "tool")
  static final class Tool implements Callable<Integer> {
    @CommandLine.Parameters int divisor;

    public static void main(String[] args) {
      System.out.println(
          "exits "
              + Stream.of("2", "x", "0")
                  .map(input -> TracedCommandLine.execute(new CommandLine(new Tool()), input))
                  .toList());
    }

    @Override
    public Integer call() {
      return 6 / divisor;
    }
  }

  static final class Service implements OpenTelemetry {
    public static void main(String[] args) throws Exception {
      Spans.install(new Service());
      Spans.startSpan("on another engine").setAttribute("tags", Map.of("k", 1)).end();
      try (Spanwise engine = Spanwise.start()) {
        engine.getTracer("library").spanBuilder("s").startSpan().end();
        Map<String, String> headers = new HashMap<>();
        engine.getPropagators().getTextMapPropagator().inject(Context.current(), headers, Map::put);
        System.out.println(
            "answers "
                + List.<Object>of(
                    Spans.inSpan(
                        SpanOptions.named("s").attribute("k", List.of(1)), span -> "plain"),
                    TypedSpans.inSpan(
                        SpanType.TOOL_CALL.named("s").input(headers), span -> "typed"),
                    Lifecycle.create().inWorkflow("w", flow -> flow.inStep("s", span -> "step")),
                    Spans.wrap(() -> "task").call()));
        engine.flush();
      }
    }

    @Override
    public TracerProvider getTracerProvider() {
      return new TracerProvider() {
        @Override
        public Tracer get(String scope) {
          return name -> TracerProvider.noop().get(scope).spanBuilder(name);
        }

        @Override
        public Tracer get(String scope, String version) {
          return get(scope);
        }
      };
    }

    @Override
    public ContextPropagators getPropagators() {
      return ContextPropagators.noop();
    }
  }
}
