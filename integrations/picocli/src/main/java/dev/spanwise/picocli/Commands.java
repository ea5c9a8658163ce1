package dev.spanwise.picocli;

import dev.spanwise.lifecycle.Handler;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads picocli's model of commands. */
final class Commands {
  private Commands() {}

  static Handler handlerOf(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    String route = routeOf(spec);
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

  /** Returns the subcommands' names, or the tool's own name if it is the tool that runs. */
  private static String routeOf(CommandSpec spec) {
    CommandSpec parent = spec.parent();
    return parent == null || parent.parent() == null
        ? spec.name()
        : routeOf(parent) + " " + spec.name();
  }

  /** Returns whether a word stood where only the name of a subcommand can. */
  static boolean isUnknownCommand(ParameterException badInput) {
    CommandLine reached = badInput.getCommandLine();
    return badInput instanceof UnmatchedArgumentException unmatched
        && !unmatched.isUnknownOption()
        && !reached.getSubcommands().isEmpty()
        && reached.getCommandSpec().positionalParameters().isEmpty();
  }
}
