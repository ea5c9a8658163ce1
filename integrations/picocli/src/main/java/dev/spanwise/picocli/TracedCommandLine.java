package dev.spanwise.picocli;

import dev.spanwise.api.internal.support.BadArguments;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.picocli.internal.OldPicocli;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Runs a picocli command line as a traced event.
 *
 * <pre>{@code
 * System.exit(TracedCommandLine.execute(new CommandLine(new Tool()), args));
 * }</pre>
 */
public final class TracedCommandLine {
  private TracedCommandLine() {}

  /**
   * Does what {@link CommandLine#execute} does, and traces it. If no engine is installed, this
   * starts Spanwise, which exports when the JVM exits.
   *
   * @return the exit code
   */
  public static int execute(CommandLine commandLine, String... args) {
    return run(null, commandLine, args);
  }

  /**
   * As {@link #execute(CommandLine, String...)}, on a given lifecycle. It starts no engine. Null
   * stands for {@link Lifecycle#create()}.
   */
  public static int execute(Lifecycle lifecycle, CommandLine commandLine, String... args) {
    return run(lifecycle == null ? Lifecycle.create() : lifecycle, commandLine, args);
  }

  private static int run(@Nullable Lifecycle lifecycle, CommandLine commandLine, String[] args) {
    if (BadArguments.lacksWork(commandLine, "TracedCommandLine.execute")) {
      return CommandLine.ExitCode.SOFTWARE;
    }
    return OldPicocli.isPresent()
        ? OldPicocli.execute(commandLine, args)
        : Execution.execute(lifecycle, commandLine, args);
  }
}
