package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SamplesTest {
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  private static final StandardJavaFileManager FILES =
      JAVAC.getStandardFileManager(null, null, null);
  private static final List<String> OPTIONS =
      List.of("-proc:none", "--release", "17", "-cp", System.getProperty("java.class.path"));

  @AfterAll
  static void closeJars() throws IOException {
    FILES.close();
  }

  static List<Sample> samples() {
    return Page.all().stream().flatMap(page -> Sample.in(page).stream()).toList();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("samples")
  void compiles(Sample sample) throws IOException {
    assertThat(errorsIn(sample)).isEmpty();
    assertThat(sample.code())
        .as("%s", sample)
        .doesNotContainPattern("spanwise[\\w.]*\\.internal\\.");
  }

  @Test
  void aMistakeIsReportedAtItsLineOfThePage() throws IOException {
    List<Sample> samples =
        Sample.in(
            Page.of(
                Checkout.ROOT.resolve("trial.md"),
                """
                <!-- given: String name -->
                ```java
                import java.net.URI;

                Spans.startSpan(name).setAttribute("url.full", URI.create(name));
                Spans.beginSpan(name);
                ```
                ```java
                public class Whole {
                  int size() {}
                }
                ```
                """));
    assertThat(errorsIn(samples.get(0))).singleElement().asString().startsWith("trial.md:6: ");
    assertThat(errorsIn(samples.get(1))).singleElement().asString().startsWith("trial.md:10: ");
  }

  private static List<String> errorsIn(Sample sample) throws IOException {
    DiagnosticCollector<JavaFileObject> syntax = new DiagnosticCollector<>();
    task(sample.asTypes(), syntax).parse();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    task(syntax.getDiagnostics().isEmpty() ? sample.asTypes() : sample.asStatements(), found)
        .analyze();
    return found.getDiagnostics().stream()
        .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
        .map(
            error ->
                "%s:%d: %s"
                    .formatted(
                        sample.page(),
                        sample.fenceLine() + error.getLineNumber(),
                        error.getMessage(Locale.ROOT)))
        .toList();
  }

  private static JavacTask task(String source, DiagnosticCollector<JavaFileObject> problems) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Sample.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }

          @Override
          public boolean isNameCompatible(String simpleName, Kind kind) {
            return !simpleName.endsWith("-info");
          }
        };
    return (JavacTask) JAVAC.getTask(null, FILES, problems, OPTIONS, null, List.of(file));
  }
}
