package dev.spanwise.picocli;

import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Lifecycle;
import io.opentelemetry.context.Scope;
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
    ProcessEnvironment.startEngineIfAbsent(commandLine.getCommandName());
    return execute(Lifecycle.create(), commandLine, args);
  }

  /** As {@link #execute(CommandLine, String...)}, on a given lifecycle. It starts no engine. */
  public static int execute(Lifecycle lifecycle, CommandLine commandLine, String... args) {
    Event event = lifecycle.startEvent("CLI", ProcessEnvironment.parentContext());
    Scope scope = event.makeCurrent();
    try {
      int exitCode = new Execution(event, commandLine).run(args);
      event.end(exitCode);
      return exitCode;
    } catch (Throwable escaped) {
      event.fail(escaped);
      event.end();
      throw escaped;
    } finally {
      scope.close();
    }
  }
}
