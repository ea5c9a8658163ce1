package dev.spanwise.testing;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command that starts another JVM of this JDK. */
public final class JavaCommand {
  private JavaCommand() {}

  /** Returns the command, without the variables by which this machine may be set up to trace. */
  public static ProcessBuilder with(List<String> arguments) {
    ProcessBuilder java =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    java.command().addAll(arguments);
    java.environment()
        .keySet()
        .removeIf(name -> name.matches("(OTEL|SPANWISE|SENTRY)_.*|TRACEPARENT"));
    return java;
  }

  /** Returns this JVM's class path without this module, which is no part of what is measured. */
  public static String measuredClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> !new File(entry).getName().startsWith("spanwise-testing-support-"))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
