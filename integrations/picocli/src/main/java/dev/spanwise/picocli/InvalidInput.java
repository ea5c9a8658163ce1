package dev.spanwise.picocli;

import dev.spanwise.picocli.internal.Commands;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Stands on spans for a {@link ParameterException}, whose message and cause quote the input. Its
 * name is their {@code exception.type}, so it stays in this package.
 */
final class InvalidInput extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InvalidInput(ParameterException original) {
    super(describe(original));
    setStackTrace(original.getStackTrace());
  }

  private static String describe(ParameterException original) {
    if (Commands.isUnknownCommand(original)) {
      return "Unknown command";
    } else if (original instanceof CommandLine.UnmatchedArgumentException unmatched) {
      return unmatched.isUnknownOption() ? "Unknown option" : "Unexpected argument";
    } else if (original instanceof MissingParameterException missing) {
      return missing.getMissing().stream()
          .map(InvalidInput::nameOf)
          .collect(Collectors.joining(", ", "Missing ", ""));
    }
    ArgSpec argument = original.getArgSpec();
    return argument == null ? "Invalid input" : "Invalid value for " + nameOf(argument);
  }

  private static String nameOf(ArgSpec argument) {
    return argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
  }
}
