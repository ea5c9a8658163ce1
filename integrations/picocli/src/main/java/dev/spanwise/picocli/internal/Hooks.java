package dev.spanwise.picocli.internal;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionStrategy;
import picocli.CommandLine.IParameterExceptionHandler;

/**
 * Puts a stand-in in place of each command's strategy and handler of bad input, and takes it out
 * again. picocli's setters also overwrite every subcommand's own, so parents come first.
 */
public final class Hooks {
  /** Is called when parsing is over, whichever way it went. */
  public interface StandIn extends IExecutionStrategy, IParameterExceptionHandler {}

  private record Own(
      CommandLine command, IExecutionStrategy strategy, IParameterExceptionHandler handler) {
    static Own of(CommandLine command) {
      return new Own(
          command, command.getExecutionStrategy(), command.getParameterExceptionHandler());
    }
  }

  private final CommandLine top;
  private final StandIn ours;
  private final List<Own> remembered = new ArrayList<>();

  public Hooks(CommandLine top, StandIn ours) {
    this.top = top;
    this.ours = ours;
    remember(top);
  }

  private void remember(CommandLine command) {
    remembered.add(Own.of(command));
    for (CommandLine subcommand : command.getSubcommands().values()) {
      remember(subcommand);
    }
  }

  public void install() {
    top.setExecutionStrategy(ours).setParameterExceptionHandler(ours);
  }

  /** Keeps what the application has set meanwhile, as an option's setter may. */
  public void restore() {
    List<Own> wanted = new ArrayList<>();
    for (Own before : remembered) {
      Own now = Own.of(before.command);
      wanted.add(
          new Own(
              before.command,
              now.strategy == ours ? before.strategy : now.strategy,
              now.handler == ours ? before.handler : now.handler));
    }
    for (Own own : wanted) {
      own.command.setExecutionStrategy(own.strategy).setParameterExceptionHandler(own.handler);
    }
  }
}
