package dev.spanwise.lifecycle.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A main class of the tests in a process of its own, which exports to a {@link Receiver}. */
public final class ChildJvm implements AutoCloseable {
  private final Process process;
  private final Path output = Files.createTempFile("spanwise-child", ".log");

  /**
   * Starts the process.
   *
   * @param command options of the JVM, the main class and its arguments
   */
  public ChildJvm(Receiver receiver, Map<String, String> environment, String... command)
      throws IOException {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path")));
    line.addAll(List.of(command));
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(output.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(OTEL|SPANWISE|SENTRY)_.*|TRACEPARENT"));
    builder.environment().put("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  public String output() throws IOException {
    return Files.readString(output);
  }

  /** Waits for a line that starts with a prefix, and returns the rest of it. */
  public String awaitLine(String prefix) throws IOException {
    Pattern line = Pattern.compile("(?m)^" + Pattern.quote(prefix) + "(.*)\\R");
    await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofMinutes(3))
        .until(() -> line.matcher(output()).find() || !process.isAlive());
    Matcher found = line.matcher(output());
    assertThat(found.find()).as(output()).isTrue();
    return found.group(1);
  }

  /** Sends SIGTERM. */
  public ChildJvm terminate() {
    process.destroy();
    return this;
  }

  public int awaitExit() throws IOException, InterruptedException {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).as(output()).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly();
    Files.delete(output);
  }
}
