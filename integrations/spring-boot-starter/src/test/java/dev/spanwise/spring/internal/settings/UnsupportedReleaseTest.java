package dev.spanwise.spring.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.GuestTest;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.Receiver;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;

/** Real old releases take minutes, and are in {@code .ci/old-spring}. */
class UnsupportedReleaseTest {
  public static void main(String[] args) {
    try (App app = App.withoutServer(GuestTest.Starter.class, App.Beside.NOTHING)) {
      System.out.println("lifecycles " + app.context.getBeanNamesForType(Lifecycle.class).length);
      Spans.runInSpan("one", span -> System.out.println("logged " + MDC.get("traceId")));
    }
  }

  private static String withOldApi(Path older) throws Exception {
    Path api = Files.createDirectories(older.resolve("io/opentelemetry/api"));
    Files.writeString(api.resolve("version.properties"), "sdk.version=1.31.0");
    return older + File.pathSeparator + System.getProperty("java.class.path");
  }

  @Test
  void aSettingTriesAnOldOpenTelemetry(@TempDir Path older) throws Exception {
    String classPath = withOldApi(older);
    Map<String, String> trying = Map.of("SPANWISE_TRY_OLD_API", "true");

    try (Receiver receiver = new Receiver();
        ChildJvm child = new ChildJvm(receiver, trying, "-cp", classPath, getClass().getName())) {
      assertThat(child.awaitLine("lifecycles ")).isEqualTo("1");
      assertThat(child.awaitLine("logged ")).hasSize(32);
    }
  }

  @Test
  void starterStepsBackWithOneWarning(@TempDir Path older) throws Exception {
    String classPath = withOldApi(older);

    try (Receiver receiver = new Receiver();
        ChildJvm child = new ChildJvm(receiver, Map.of(), "-cp", classPath, getClass().getName())) {
      assertThat(child.awaitLine("lifecycles ")).isEqualTo("0");
      assertThat(child.output())
          .containsOnlyOnce("dev.spanwise  ")
          .contains("The Spanwise starter is off", "this is 1.31.0");
    }
  }
}
