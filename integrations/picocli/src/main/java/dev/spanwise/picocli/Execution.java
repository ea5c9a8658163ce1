package dev.spanwise.picocli;

import static java.util.Objects.requireNonNull;

import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Phase;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.IExecutionStrategy;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * One call of {@link CommandLine#execute}. Parsing is over when picocli calls the execution
 * strategy or the handler of bad input, so both are wrapped until then. The command itself, which
 * may be a shell that runs the same command line again, finds the application's own.
 */
final class Execution {
  private static final Handler FALLBACK = Handler.of("");

  private final Event event;
  private final CommandLine top;
  private final IExecutionStrategy strategy;
  private final IParameterExceptionHandler badInputHandler;
  private final List<Runnable> restorers = new ArrayList<>();
  private @Nullable Phase parsing;

  Execution(Event event, CommandLine top) {
    this.event = event;
    this.top = top;
    this.strategy = top.getExecutionStrategy();
    this.badInputHandler = top.getParameterExceptionHandler();
  }

  int run(String[] args) {
    remember(top);
    top.setExecutionStrategy(this::runCommand).setParameterExceptionHandler(this::reject);
    parsing = event.startArguments();
    try {
      return top.execute(args);
    } finally {
      endParsing();
    }
  }

  /** The setters also overwrite every subcommand's own, so parents are restored first. */
  private void remember(CommandLine command) {
    IExecutionStrategy own = command.getExecutionStrategy();
    IParameterExceptionHandler handler = command.getParameterExceptionHandler();
    restorers.add(() -> command.setExecutionStrategy(own).setParameterExceptionHandler(handler));
    command.getSubcommands().values().forEach(this::remember);
  }

  private int runCommand(ParseResult parsed) {
    List<CommandLine> commands = parsed.asCommandLineList();
    Handler handler = Commands.handlerOf(commands.get(commands.size() - 1));
    event.resolve(handler);
    endParsing();
    Phase phase = event.startHandler(handler);
    try {
      int exitCode = strategy.execute(parsed);
      if (commands.get(commands.size() - 1).getExecutionResult() instanceof Throwable returned) {
        phase.recordException(returned);
      }
      return exitCode;
    } catch (Throwable thrown) {
      phase.fail(causeOf(thrown));
      throw thrown;
    } finally {
      phase.end();
    }
  }

  /** picocli's wrappers quote the command object or the input, and so the values of options. */
  private static Throwable causeOf(Throwable thrown) {
    if (thrown instanceof ParameterException badInput) {
      return new InvalidInput(badInput);
    }
    if (thrown instanceof ExecutionException) {
      return thrown.getCause() == null ? thrown : causeOf(thrown.getCause());
    }
    return thrown;
  }

  private int reject(ParameterException badInput, String[] args) throws Exception {
    boolean unknown = Commands.isUnknownCommand(badInput);
    if (!unknown) {
      event.resolve(Commands.handlerOf(badInput.getCommandLine()));
    }
    requireNonNull(parsing).fail(new InvalidInput(badInput));
    endParsing();
    return unknown
        ? event
            .startHandler(FALLBACK)
            .inPhase(span -> badInputHandler.handleParseException(badInput, args))
        : badInputHandler.handleParseException(badInput, args);
  }

  private void endParsing() {
    if (parsing != null) {
      parsing.end();
      parsing = null;
      restorers.forEach(Runnable::run);
    }
  }
}
