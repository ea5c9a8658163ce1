package dev.spanwise.picocli;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.Guarded;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.Phase;
import dev.spanwise.picocli.internal.Commands;
import dev.spanwise.picocli.internal.Hooks;
import dev.spanwise.picocli.internal.ProcessEnvironment;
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
 * strategy or the handler of bad input, so this stands in for both until then. The command itself,
 * which may be a shell that runs the same command line again, finds the application's own.
 */
final class Execution extends Guarded<@Nullable Void, RuntimeException> implements Hooks.StandIn {
  private final @Nullable Lifecycle lifecycle;
  private final CommandLine top;
  private final String[] args;
  private final IExecutionStrategy strategy;
  private final IParameterExceptionHandler badInputHandler;
  private @Nullable Event event;
  private @Nullable Hooks hooks;
  private @Nullable Phase parsing;

  // Not a result, since boxing it could fail.
  private int exitCode;

  private Execution(@Nullable Lifecycle lifecycle, CommandLine top, String[] args) {
    this.lifecycle = lifecycle;
    this.top = top;
    this.args = args;
    this.strategy = top.getExecutionStrategy();
    this.badInputHandler = top.getParameterExceptionHandler();
  }

  /** Without a lifecycle, makes one on the installed engine, which it starts if there is none. */
  static int execute(@Nullable Lifecycle lifecycle, CommandLine top, String[] args) {
    Execution traced;
    try {
      traced = new Execution(lifecycle, top, args);
    } catch (VirtualMachineError exhausted) {
      return top.execute(args);
    }
    traced.run();
    return traced.exitCode;
  }

  @Override
  protected void begin() {
    if (lifecycle == null) {
      ProcessEnvironment.startEngineIfAbsent(top.getCommandName());
    }
    Lifecycle chosen = lifecycle == null ? Lifecycle.create() : lifecycle;
    event = chosen.startEvent("CLI", ProcessEnvironment.parentContext());
    keep(event.makeCurrent());
    parsing = event.startArguments();
    hooks = new Hooks(top, this);
    hooks.install();
  }

  @Override
  protected @Nullable Void work() {
    exitCode = top.execute(args);
    return null;
  }

  @Override
  protected void returned(@Nullable Void nothing) {
    endParsing();
    if (event != null) {
      event.end(exitCode);
    }
  }

  @Override
  protected void threw(Throwable escaped) {
    endParsing();
    if (event != null) {
      event.fail(escaped);
      event.end();
    }
  }

  /** Completes an ending that an error broke off. */
  @Override
  protected void end() {
    try {
      endParsing();
    } finally {
      if (event != null) {
        event.end();
      }
    }
  }

  private void endParsing() {
    if (parsing != null) {
      parsing.end();
      parsing = null;
    }
    if (hooks != null) {
      hooks.restore();
      hooks = null;
    }
  }

  @Override
  public int execute(ParseResult parsed) {
    Command traced;
    try {
      traced = parsing == null ? null : new Command(parsed);
    } catch (VirtualMachineError exhausted) {
      traced = null;
    }
    if (traced == null) {
      return strategy.execute(parsed);
    }
    traced.run();
    return traced.code;
  }

  @Override
  public int handleParseException(ParameterException badInput, String[] input) throws Exception {
    Rejection traced;
    try {
      traced = parsing == null ? null : new Rejection(badInput, input);
    } catch (VirtualMachineError exhausted) {
      traced = null;
    }
    if (traced == null) {
      return badInputHandler.handleParseException(badInput, input);
    }
    traced.run();
    return traced.code;
  }

  /** What picocli calls after parsing, in a phase if {@link #begin} starts one. */
  private abstract static class Step<E extends Exception> extends Guarded<@Nullable Void, E> {
    @Nullable Phase phase;
    int code;

    @Override
    protected void threw(Throwable thrown) {
      if (phase != null) {
        phase.fail(causeOf(thrown));
      }
    }

    @Override
    protected void end() {
      if (phase != null) {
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
  }

  private final class Command extends Step<RuntimeException> {
    private final ParseResult parsed;
    private final CommandLine last;

    Command(ParseResult parsed) {
      List<CommandLine> commands = parsed.asCommandLineList();
      this.parsed = parsed;
      this.last = commands.get(commands.size() - 1);
    }

    @Override
    protected void begin() {
      Handler handler;
      try {
        handler = Commands.handlerOf(last, !Commands.asksForHelp(parsed));
        requireNonNull(event).resolve(handler);
      } finally {
        endParsing();
      }
      phase = requireNonNull(event).startHandler(handler);
    }

    @Override
    protected @Nullable Void work() {
      code = strategy.execute(parsed);
      return null;
    }

    @Override
    protected void returned(@Nullable Void nothing) {
      if (phase != null && last.getExecutionResult() instanceof Throwable returned) {
        phase.recordException(returned);
      }
    }
  }

  private final class Rejection extends Step<Exception> {
    private final ParameterException badInput;
    private final String[] input;

    Rejection(ParameterException badInput, String[] input) {
      this.badInput = badInput;
      this.input = input;
    }

    @Override
    protected void begin() {
      boolean unknown;
      try {
        unknown = Commands.isUnknownCommand(badInput);
        if (!unknown) {
          requireNonNull(event).resolve(Commands.handlerOf(badInput.getCommandLine(), false));
        }
        requireNonNull(parsing).fail(new InvalidInput(badInput));
      } finally {
        endParsing();
      }
      phase = unknown ? requireNonNull(event).startHandler(Handler.of("")) : null;
    }

    @Override
    protected @Nullable Void work() throws Exception {
      code = badInputHandler.handleParseException(badInput, input);
      return null;
    }
  }
}
