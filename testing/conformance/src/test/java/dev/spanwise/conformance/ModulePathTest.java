package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the named modules in {@code src/test/modules}, and runs them with no class path. */
class ModulePathTest {
  private static final String API = "opentelemetry-(api|context|common)";
  private static final String ENGINE = API + "|opentelemetry-sdk-(trace|common)";

  private final List<String> jars = new ArrayList<>();
  @TempDir private Path folder;
  @AutoClose private final Receiver receiver = new Receiver();

  @Test
  void theFacadeNeedsOnlyOpenTelemetrysApi() throws Exception {
    assertThat(run("library", "api", API, Map.of())).isEqualToIgnoringNewLines("recording false");
  }

  @Test
  void anOldOpenTelemetryIsRecognisedHereToo() throws Exception {
    Checkout.files(Path.of("target/old-releases"), "-1.31.0.jar")
        .forEach(jar -> jars.add(jar.toString()));

    assertThat(run("typed", "api|core|ai|lifecycle", "opentelemetry-sdk-(trace|common)", Map.of()))
        .contains("input null")
        .containsOnlyOnce("WARNING")
        .contains("but found 1.31.0");
  }

  @Test
  void typedSpansAndSentryNeedNoOptionalDependency() throws Exception {
    String dsn = receiver.sentryDsn();
    assertThat(run("typed", "api|core|ai|lifecycle|sentry", ENGINE, Map.of("SENTRY_DSN", dsn)))
        .contains("[{name=Oslo}, {country=NO, people=[Unreadable: IllegalAccessException]}]")
        .containsOnlyOnce("opens typed.closed to dev.spanwise.ai;");
    assertThat(Trees.draw(receiver)).isEqualTo("WF trip\n  execute_tool weather\n");
    assertThat(receiver.envelopes())
        .anyMatch(envelope -> envelope.contains("execute_tool weather"));
  }

  @Test
  void theAdaptersFindTheirFrameworks() throws Exception {
    String optional =
        "|opentelemetry-extension-trace-propagators|picocli|langchain4j(-core)?|slf4j-api"
            + "|jackson-(core|databind|annotations)|junit-(jupiter-api|platform-commons)"
            + "|opentest4j|apiguardian-api|jspecify";
    String ours = "api|core|ai|lifecycle|picocli|langchain4j|testkit";

    assertThat(run("full", ours, ENGINE + optional, Map.of("OTEL_PROPAGATORS", "b3")))
        .contains("input {q=[1]}", "headers [b3]")
        .doesNotContain("failed");
    assertThat(Trees.draw(receiver)).contains("  Handler:ask\n    invoke_agent helper\n      chat");
  }

  @Test
  void theStarterTracesARequest() throws Exception {
    String spring =
        "|spring-(?!ai|boot-starter|boot-jackson)[a-z-]+|tomcat-embed-core|commons-logging"
            + "|jakarta.annotation-api|micrometer-(observation|commons)|jspecify";
    String ours = "api|core|ai|lifecycle|spring-boot-starter";

    assertThat(run("web", ours, ENGINE + spring, Map.of()))
        .contains("reply hi")
        .doesNotContain("WARNING");
    assertThat(Trees.draw(receiver)).contains("GET /hello\n", "  Handler:/hello\n");
  }

  /** Takes patterns of the artifacts that are to be on the module path, ours and others'. */
  private String run(String module, String ours, String others, Map<String, String> environment)
      throws Exception {
    jars.addAll(Checkout.classPath("(" + others + ")-\\d.*"));
    for (Pom library : Checkout.LIBRARIES) {
      if (library.artifactId().matches("spanwise-(" + ours + ")")) {
        jars.add(jarOf(library));
      }
    }
    String path = String.join(File.pathSeparator, jars);
    String classes = folder.resolve(module).toString();
    List<String> javac = new ArrayList<>(List.of("-proc:none", "-p", path, "-d", classes));
    Checkout.files(Path.of("src/test/modules", module), ".java")
        .forEach(source -> javac.add(source.toString()));
    runTool("javac", javac.toArray(String[]::new));

    path += File.pathSeparator + classes;
    String main = module + "/" + module + ".Main";
    try (ChildJvm child = new ChildJvm(receiver, environment, "-cp", "", "-p", path, "-m", main)) {
      return child.assertSuccess();
    }
  }

  /** Under {@code mvn test} the build has made no jars yet. */
  private String jarOf(Pom library) throws IOException {
    List<String> built = Checkout.classPath(library.artifactId() + "-\\d.*(?<!tests)\\.jar");
    if (!built.isEmpty()) {
      return built.get(0);
    }
    String name = library.value("properties/module.name");
    Path manifest =
        Files.writeString(folder.resolve("manifest"), "Automatic-Module-Name: " + name + "\n");
    String jar = folder.resolve(name + ".jar").toString();
    String classes = library.folder().resolve("target/classes").toString();
    runTool("jar", "-cfm", jar, manifest.toString(), "-C", classes, ".");
    return jar;
  }

  private static void runTool(String name, String... arguments) {
    StringWriter output = new StringWriter();
    PrintWriter printer = new PrintWriter(output, true);
    int exitCode = ToolProvider.findFirst(name).orElseThrow().run(printer, printer, arguments);
    assertThat(exitCode).as(output.toString()).isZero();
  }
}
