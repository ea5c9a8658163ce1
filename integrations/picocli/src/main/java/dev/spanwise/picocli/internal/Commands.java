package dev.spanwise.picocli.internal;

import dev.spanwise.lifecycle.Handler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads picocli's model of commands. */
public final class Commands {
  private Commands() {}

  /** Asking for a command's object makes it, which picocli may not do unless the command runs. */
  public static Handler handlerOf(CommandLine command, boolean runs) {
    CommandSpec spec = command.getCommandSpec();
    String route = routeOf(spec);
    if (!runs && !hasOwnArguments(spec)) {
      return Handler.of(route);
    }
    try {
      Object target = spec.userObject();
      if (target instanceof Method method) {
        return Handler.of(route, method.getDeclaringClass(), method);
      } else if (target instanceof Callable) {
        return Handler.of(route, target.getClass(), target.getClass().getMethod("call"));
      } else if (target instanceof Runnable) {
        return Handler.of(route, target.getClass(), target.getClass().getMethod("run"));
      }
      return target == null ? Handler.of(route) : Handler.of(route, target.getClass());
    } catch (NoSuchMethodException | RuntimeException unavailable) {
      // picocli reports a command that it cannot create when it comes to run it.
      return Handler.of(route);
    }
  }

  /** picocli has then made the object already, to give the arguments their first values. */
  private static boolean hasOwnArguments(CommandSpec spec) {
    List<ArgSpec> own = new ArrayList<>(spec.args());
    spec.mixins().values().forEach(mixin -> own.removeAll(mixin.args()));
    if (spec.parent() != null) {
      own.removeAll(spec.parent().args()); // inherited
    }
    return !own.isEmpty();
  }

  public static boolean asksForHelp(ParseResult parsed) {
    return parsed.asCommandLineList().stream()
        .anyMatch(command -> command.isUsageHelpRequested() || command.isVersionHelpRequested());
  }

  /** Returns the subcommands' names, or the tool's own name if it is the tool that runs. */
  private static String routeOf(CommandSpec spec) {
    CommandSpec parent = spec.parent();
    return parent == null || parent.parent() == null
        ? spec.name()
        : routeOf(parent) + " " + spec.name();
  }

  /** Returns whether a word stood where only the name of a subcommand can. */
  public static boolean isUnknownCommand(ParameterException badInput) {
    CommandLine reached = badInput.getCommandLine();
    return badInput instanceof UnmatchedArgumentException unmatched
        && !unmatched.isUnknownOption()
        && !reached.getSubcommands().isEmpty()
        && reached.getCommandSpec().positionalParameters().isEmpty();
  }
}
