package dev.spanwise.viewer.internal.cli;

import java.io.IOException;
import picocli.CommandLine;

/** Builds the command line, and reports its problems in one printable line each. */
public final class Terminal {
  private Terminal() {}

  public static CommandLine commandLine() {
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
