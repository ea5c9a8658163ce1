package dev.spanwise.viewer;

import static dev.spanwise.viewer.fixtures.Samples.lifecycleRequest;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.internal.store.Store;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The built jar, copied alone to another folder and run as a process. */
@Timeout(120)
class JarIT {
  @TempDir Path folder;

  private Process process;

  @BeforeEach
  void copyJar() throws IOException {
    Files.copy(Path.of("target/spanwise-viewer.jar"), folder.resolve("viewer.jar"));
  }

  @AfterEach
  void kill() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  private Client start() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    process =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=.",
                "-jar",
                "viewer.jar",
                "--port",
                "0",
                "--data",
                "data")
            .directory(folder.toFile())
            .redirectError(folder.resolve("errors.txt").toFile())
            .start();
    String greeting = process.inputReader(UTF_8).readLine();
    assertThat(greeting)
        .as(Files.readString(folder.resolve("errors.txt")))
        .startsWith("Spanwise viewer: http://localhost:");
    return new Client(greeting.substring(greeting.indexOf("http")));
  }

  private static ExportTraceServiceRequest trace(int number) {
    return request("shop", lifecycleRequest(number, "/a", number, 10));
  }

  @Test
  void whatWasAcknowledgedSurvivesAKill() throws Exception {
    Client first = start();
    assertThat(first.get("/assets/preact.js").statusCode()).isEqualTo(200);
    assertThat(folder.resolve("errors.txt")).isEmptyFile();
    AtomicInteger acknowledged = new AtomicInteger();
    CompletableFuture<Void> sender =
        CompletableFuture.runAsync(
            () -> {
              for (int number = 1; number < 5000; number++) {
                first.send(trace(number));
                acknowledged.set(number);
              }
            });
    await().atMost(Duration.ofSeconds(60)).until(() -> acknowledged.get() >= 30);
    kill();
    assertThatThrownBy(sender::join).hasCauseInstanceOf(IllegalStateException.class);

    Client second = start();
    assertThat(second.find("limit=5000&service=shop"))
        .containsAll(IntStream.rangeClosed(1, acknowledged.get()).boxed().toList());
    assertThat(second.api("/traces?limit=5000").findValues("spans"))
        .allMatch(count -> count.asInt() == 8);

    process.destroy();
    process.waitFor();
    assertThat(folder.resolve("data").toFile().list()).containsExactly(Store.FILE_NAME);
  }

  /** A limit on the size of the process's files makes its writes fail as on a full disk. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsARetryableRefusal() throws Exception {
    Client viewer = start();
    viewer.send(trace(1));
    limitFileSize(Long.toString(Files.size(folder.resolve("data/traces.db-wal")) + 5000));

    for (int attempt = 0; attempt < 2; attempt++) {
      var refused = viewer.post("/v1/traces", trace(2));
      assertThat(refused.statusCode()).isEqualTo(503);
      assertThat(refused.headers().firstValue("Retry-After")).isPresent();
    }
    assertThat(viewer.find("")).containsExactly(1);

    limitFileSize("unlimited");
    viewer.send(trace(2));
    assertThat(viewer.find("service=shop")).containsExactly(2, 1);
    assertThat(viewer.spans(2)).hasSize(8);
  }

  private void limitFileSize(String bytes) throws Exception {
    assertThat(
            new ProcessBuilder("prlimit", "--pid", "" + process.pid(), "--fsize=" + bytes + ":")
                .start()
                .waitFor())
        .isZero();
  }
}
