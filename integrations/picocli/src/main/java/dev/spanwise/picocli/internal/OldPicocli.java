package dev.spanwise.picocli.internal;

import dev.spanwise.api.internal.support.Log;
import java.util.List;
import picocli.CommandLine;

/** Runs a command untraced on a picocli before 4.0, which has no {@code execute} to trace. */
public final class OldPicocli {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private OldPicocli() {}

  public static boolean isPresent() {
    try {
      CommandLine.class.getMethod("execute", String[].class);
      return false;
    } catch (NoSuchMethodException old) {
      return true;
    } catch (VirtualMachineError exhausted) {
      return false;
    }
  }

  /** Gives the exit codes that {@code execute} would. */
  @SuppressWarnings({"deprecation", "CatchAndPrintStackTrace"})
  public static int execute(CommandLine commandLine, String[] args) {
    Log.SHARED.warnOnce("old-picocli", "Spanwise needs picocli 4.0 or later. Nothing is traced.");
    try {
      List<Object> results =
          new CommandLine.RunLast()
              .handleParseResult(commandLine.parse(args), System.out, CommandLine.Help.Ansi.AUTO);
      return results.size() == 1 && results.get(0) instanceof Integer code ? code : 0;
    } catch (CommandLine.ParameterException badInput) {
      System.err.println(badInput.getMessage());
      badInput.getCommandLine().usage(System.err);
      return BAD_INPUT;
    } catch (RuntimeException failure) {
      failure.printStackTrace();
      return FAILED;
    }
  }
}
