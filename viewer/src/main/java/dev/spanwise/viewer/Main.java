package dev.spanwise.viewer;

import java.io.IOException;
import picocli.CommandLine;

/** The viewer's command line: {@code java -jar spanwise-viewer.jar --help}. */
public final class Main {
  private Main() {}

  /**
   * Runs the viewer until the process is stopped, or imports files and exits.
   *
   * @param arguments as {@code --help} lists them
   */
  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new ServeCommand())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (e, arguments) -> {
              report(e.getCommandLine(), e.getMessage() + " (see --help)");
              return CommandLine.ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              if (!(e instanceof IOException)) {
                throw e;
              }
              report(command, String.valueOf(e.getMessage()));
              return CommandLine.ExitCode.SOFTWARE;
            });
  }

  static void report(CommandLine command, String problem) {
    command.getErr().println("spanwise-viewer: " + printable(problem));
  }

  /** Messages quote files, whose control characters must not drive the terminal. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }
}
