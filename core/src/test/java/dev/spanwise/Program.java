package dev.spanwise;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Runs a class's {@code main} in a JVM of its own, on the tests' class path. */
final class Program {
  private final Process process;
  private final BufferedReader out;
  private final CompletableFuture<String> errors;

  Program(Class<?> main, Map<String, String> environment, String heap, String... args)
      throws IOException {
    this(System.getProperty("java.class.path"), main, environment, heap, args);
  }

  Program(
      String classPath, Class<?> main, Map<String, String> environment, String heap, String... args)
      throws IOException {
    this(
        List.of(
            "-Xmx" + heap,
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classPath),
        main,
        environment,
        args);
  }

  /** Starts a JVM with these options, parted by spaces, and no others. */
  static Program withOptions(String options, Class<?> main, String... args) throws IOException {
    List<String> all = new ArrayList<>(List.of(options.split(" ", -1)));
    all.addAll(List.of("-cp", System.getProperty("java.class.path")));
    return new Program(all, main, Map.of(), args);
  }

  private Program(
      List<String> options, Class<?> main, Map<String, String> environment, String[] args)
      throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.command().addAll(options);
    command.command().add(main.getName());
    command.command().addAll(List.of(args));
    command.environment().clear();
    command.environment().putAll(environment);
    process = command.start();
    out = process.inputReader(UTF_8);
    errors =
        CompletableFuture.supplyAsync(
            () -> process.errorReader(UTF_8).lines().collect(Collectors.joining("\n")),
            task -> new Thread(task).start());
  }

  String nextLine() throws IOException {
    return out.readLine();
  }

  void proceed() throws IOException {
    process.getOutputStream().close();
  }

  /** Sends SIGTERM, and unlike {@code Process.destroy} leaves the streams open. */
  void terminate() {
    process.toHandle().destroy();
  }

  int exitCode() throws InterruptedException {
    if (!process.waitFor(50, SECONDS)) {
      process.destroyForcibly();
    }
    return process.waitFor();
  }

  /** Asserts that it ends by itself with code 0, and returns what it wrote as errors. */
  String assertSuccess() throws InterruptedException {
    int code = exitCode();
    assertThat(code).as(errors.join()).isZero();
    return errors.join();
  }

  List<String> errorLines() {
    return errors.join().lines().toList();
  }
}
