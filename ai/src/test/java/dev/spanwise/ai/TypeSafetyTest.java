package dev.spanwise.ai;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypeSafetyTest {
  @Test
  void onlyATypesOwnAttributesCompile(@TempDir Path classes) {
    String source =
        """
        import dev.spanwise.ai.*;
        class Sample { void run(TypedSpan<ModelGeneration> model) {
          SpanType.MODEL_GENERATION.named("").attribute(ModelGeneration.MODEL, "m");
          SpanType.MCP_TOOL_CALL.named("").attribute(ToolCall.CALL_ID, "c");
          SpanType.MODEL_GENERATION.named("").attribute(ToolCall.CALL_ID, "c");
          SpanType.TOOL_CALL.named("").attribute(McpToolCall.SERVER, "s");
          SpanType.AGENT_RUN.named("").attribute(AgentRun.MAX_STEPS, "three");
          model.end(end -> end.attribute(ToolCall.SUCCESS, true));
        } }
        """;
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Sample.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    List<String> options =
        List.of(
            "-proc:none", "-d", classes.toString(), "-cp", System.getProperty("java.class.path"));
    ToolProvider.getSystemJavaCompiler()
        .getTask(null, null, problems, options, null, List.of(file))
        .call();

    assertThat(problems.getDiagnostics())
        .filteredOn(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
        .extracting(Diagnostic::getLineNumber)
        .containsExactly(5L, 6L, 7L, 8L);
  }
}
