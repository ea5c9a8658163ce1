package dev.spanwise.example.cli;

import static java.util.Objects.requireNonNull;

import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.HandlerDescription;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.picocli.TracedCommandLine;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command-line tool. Its one line of tracing is the call of {@link TracedCommandLine}. */
@Command(name = "users-tool", subcommands = UsersTool.Users.class, mixinStandardHelpOptions = true)
public final class UsersTool {
  private static final List<String> SCENARIOS =
      List.of(
          "users list --limit 2",
          "users add ada --password correct-horse",
          "users onboard grace",
          "users add root --password correct-horse",
          "users lsit");

  private UsersTool() {}

  /** Runs a command, or each sample command: once with {@code --once}, else until it is stopped. */
  public static void main(String[] args) throws InterruptedException {
    boolean once = List.of(args).equals(List.of("--once"));
    if (args.length > 0 && !once) {
      System.exit(TracedCommandLine.execute(new CommandLine(new UsersTool()), args));
    }
    do {
      for (String scenario : SCENARIOS) {
        PrintWriter quiet = new PrintWriter(new StringWriter());
        CommandLine tool = new CommandLine(new UsersTool()).setOut(quiet).setErr(quiet);
        int exitCode = TracedCommandLine.execute(tool, scenario.split(" "));
        if (once) {
          System.out.println("users-tool " + scenario + ": exit code " + exitCode);
        } else {
          Thread.sleep(9_000);
        }
      }
    } while (!once);
  }

  @Command(name = "users", description = "Manages users.")
  static final class Users {
    private final List<String> names = new ArrayList<>(List.of("root", "alan", "edsger"));

    @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

    @Command(description = "Lists users.")
    @HandlerDescription("Lists users")
    void list(@Option(names = "--limit", defaultValue = "10") int limit) {
      names.stream().limit(limit).forEach(requireNonNull(spec).commandLine().getOut()::println);
    }

    @Command(description = "Adds a user.")
    void add(
        @Parameters String name, @Option(names = "--password", required = true) String password) {
      Event.current().setAttribute("user.name", name);
      if (names.contains(name) || password.length() < 8) {
        throw new IllegalArgumentException("The name is taken, or the password is too short");
      }
      names.add(name);
    }

    @Command(description = "Runs the workflow that sets a user up, with a pause for approval.")
    void onboard(@Parameters String name) {
      Lifecycle lifecycle = Lifecycle.create();
      String state =
          lifecycle.inWorkflow(
              "onboard-user",
              flow -> {
                flow.runInStep("reserve-name", span -> names.add(name));
                return flow.suspend();
              });
      lifecycle.resumeWorkflow(
          "onboard-user", state, flow -> flow.inStep("activate", span -> names.contains(name)));
    }
  }
}
