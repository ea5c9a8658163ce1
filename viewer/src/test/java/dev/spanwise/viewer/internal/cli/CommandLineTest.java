package dev.spanwise.viewer.internal.cli;

import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class CommandLineTest {
  @RegisterExtension final RunningViewer viewer = new RunningViewer();
  @TempDir Path folder;

  private final StringWriter output = new StringWriter();

  private int run(String... arguments) {
    PrintWriter writer = new PrintWriter(output, true);
    return Terminal.commandLine().setOut(writer).setErr(writer).execute(arguments);
  }

  @Test
  void helpListsTheOptions() {
    assertThat(run("--help")).isZero();
    assertThat(output.toString()).contains("--port", "--data", "--max-size", "--token", "import");
  }

  @ParameterizedTest
  @CsvSource({
    "--host=0.0.0.0, any address but loopback needs --token",
    "--token=short, the token needs 16 or more",
    "--max-size=12, --max-size must be like 500MB",
    "--allow-origin=*, --allow-origin must be like",
    "--prot=1, Unknown option"
  })
  void aBadOptionIsNamedBeforeAnythingIsOpened(String option, String reason) {
    assertThat(run("--port=0", "--data", folder.toString(), option)).isEqualTo(2);
    assertThat(output.toString()).startsWith("spanwise-viewer: " + reason);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aPortInUseIsNamed() {
    assertThat(run("--port=" + URI.create(viewer.url).getPort(), "--data", folder.toString()))
        .isEqualTo(1);
    assertThat(output.toString()).contains("cannot listen on 127.0.0.1", "--port").hasLineCount(1);
  }

  @Test
  void importsIntoARunningViewerAndGoesOnPastBadFiles() throws IOException {
    Path good =
        Files.writeString(
            folder.resolve("good.json"), Samples.json(request("shop", span(1, 1, 0, "a", 0, 1))));
    Path bad =
        Files.writeString(folder.resolve("bad.json"), "\n{\"resourceSpans\": \"\\u001b[2J\"}");

    assertThat(
            run(
                "import",
                "--data",
                viewer.data.toString(),
                bad.toString(),
                folder + "/none",
                good.toString()))
        .isEqualTo(1);
    assertThat(output.toString())
        .contains(
            "bad.json: line 2: resourceSpans must be an array, but is \"?[2J\"",
            "none: no such file",
            "good.json: imported 1 span");
    viewer.send(request("shop", span(2, 1, 0, "b", 1, 2)));
    assertThat(viewer.find("service=shop")).containsExactly(2, 1);
  }
}
