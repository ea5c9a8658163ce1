package dev.spanwise.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A main class of the tests in a process of its own. A {@code -cp} in its command replaces ours.
 */
public final class ChildJvm implements AutoCloseable {
  /** For a JVM that may start a whole framework. */
  private static final long PATIENCE_SECONDS = 180;

  private static final long BARE_PATIENCE_SECONDS = 50;

  // Files, since a pipe stays open for as long as any child of the child lives.
  private final Path out = temporaryFile();
  private final Path err = temporaryFile();
  private final Process process;
  private final long patienceSeconds;

  /**
   * Starts a JVM that is tuned for a short life, and exports to a receiver.
   *
   * @param command options of the JVM, the main class and its arguments
   */
  public ChildJvm(Receiver receiver, Map<String, String> environment, String... command)
      throws IOException {
    this(exportingTo(receiver, environment, command), PATIENCE_SECONDS);
  }

  private ChildJvm(ProcessBuilder java, long patienceSeconds) throws IOException {
    this.patienceSeconds = patienceSeconds;
    process = java.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  /** Starts a JVM with no options and no variables but these. */
  public static ChildJvm bare(
      Map<String, String> environment, List<String> options, Class<?> main, String... args)
      throws IOException {
    ProcessBuilder java = onOurClassPath(options);
    java.command().add(main.getName());
    java.command().addAll(List.of(args));
    java.environment().clear();
    java.environment().putAll(environment);
    return new ChildJvm(java, BARE_PATIENCE_SECONDS);
  }

  private static ProcessBuilder exportingTo(
      Receiver receiver, Map<String, String> environment, String[] command) {
    ProcessBuilder java = onOurClassPath(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    java.command().addAll(List.of(command));
    java.environment().put("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url());
    java.environment().putAll(environment);
    return java;
  }

  private static ProcessBuilder onOurClassPath(List<String> options) {
    List<String> arguments = new ArrayList<>(List.of("-cp", System.getProperty("java.class.path")));
    arguments.addAll(options);
    return JavaCommand.with(arguments);
  }

  private static Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("spanwise-child", ".log");
    file.toFile().deleteOnExit();
    return file;
  }

  /** Returns what it has printed so far: its standard output, and then its errors. */
  public String output() throws IOException {
    return read(out) + read(err);
  }

  /** Waits for the exit, and returns what it wrote to standard error. */
  public List<String> errorLines() throws IOException, InterruptedException {
    awaitExit();
    return read(err).lines().toList();
  }

  /** The last character may be only half written, which {@code readString} would refuse. */
  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  /** Waits for a line that starts with a prefix, and returns the rest of it. */
  public String awaitLine(String prefix) throws IOException, InterruptedException {
    Pattern line = Pattern.compile("(?m)^" + Pattern.quote(prefix) + "(.*)\\R");
    long deadline = System.nanoTime() + SECONDS.toNanos(patienceSeconds);
    while (true) {
      boolean lastLook = !process.isAlive() || System.nanoTime() - deadline > 0;
      Matcher found = line.matcher(output());
      if (found.find()) {
        return found.group(1);
      } else if (lastLook) {
        throw new AssertionError("No line starts with \"" + prefix + "\" in:\n" + output());
      }
      MILLISECONDS.sleep(20);
    }
  }

  /** Ends its standard input, on which it may be waiting. */
  public void closeInput() throws IOException {
    process.getOutputStream().close();
  }

  /** Sends SIGTERM. */
  public ChildJvm terminate() {
    process.toHandle().destroy();
    return this;
  }

  /** Returns the exit code. If the wait fails or is interrupted, the process is killed. */
  public int awaitExit() throws IOException, InterruptedException {
    try {
      if (!process.waitFor(patienceSeconds, SECONDS)) {
        throw new AssertionError("The JVM did not exit. It printed:\n" + output());
      }
      return process.exitValue();
    } finally {
      close();
    }
  }

  /** Asserts that it ends by itself with code 0, and returns its output. */
  public String assertSuccess() throws IOException, InterruptedException {
    int code = awaitExit();
    if (code != 0) {
      throw new AssertionError("The JVM exited with " + code + ". It printed:\n" + output());
    }
    return output();
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
