package dev.spanwise.picocli;

import dev.spanwise.Spanwise;
import dev.spanwise.lifecycle.testing.Notes;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.testkit.internal.Collected;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.Callable;
import java.util.function.ToIntBiFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IExecutionStrategy;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

class CommandsOffAndOnTest {
  private final Collected exported = new Collected();
  private final OffAndOn<ToIntBiFunction<CommandLine, String[]>> both =
      OffAndOn.of(
          scenario -> scenario.with(CommandLine::execute),
          scenario -> {
            try (Spanwise engine = Spanwise.builder().addSpanExporter(exported).start()) {
              scenario.with(TracedCommandLine::execute);
            }
          },
          () -> exported.spans().size());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "migrate",
        "migrate --help",
        "migrate --bogus",
        "--help migrate",
        "--dry-run migrate",
        "--dry-run migrate --bogus",
        "copy --count 300",
        "copy --count -1",
        "copy --count -2",
        "copy --count x",
        "copy --help",
        "unknown"
      })
  void commandSeesNoDifference(String line) throws Exception {
    both.assertSame(
        (execute, notes) -> {
          StringWriter printed = new StringWriter();
          CommandLine tool = new CommandLine(Admin.class, notingFactory(notes));
          tool.setOut(new PrintWriter(printed)).setErr(new PrintWriter(printed));
          tool.setExecutionExceptionHandler(
              (thrown, command, parsed) -> {
                notes.add("handled", thrown);
                return 9;
              });
          tool.getSubcommands().get("copy").setExecutionStrategy(new CommandLine.RunAll());

          notes.result("exit", () -> execute.applyAsInt(tool, line.split(" ")));

          notes.add("printed", printed);
          for (CommandLine command : new CommandLine[] {tool, tool.getSubcommands().get("copy")}) {
            notes.add("strategy", command.getExecutionStrategy().getClass());
            notes.add("handler", command.getParameterExceptionHandler().getClass());
          }
        });
  }

  private static CommandLine.IFactory notingFactory(Notes notes) {
    return new CommandLine.IFactory() {
      @Override
      public <K> K create(Class<K> type) throws Exception {
        notes.add("made", type);
        return CommandLine.defaultFactory().create(type);
      }
    };
  }

  @Command(
      name = "admin",
      subcommands = {Migrate.class, Copy.class},
      mixinStandardHelpOptions = true)
  static final class Admin {
    private static final IExecutionStrategy SKIP = parsed -> 7;

    @Spec CommandSpec spec;

    @Option(names = "--verbose", scope = ScopeType.INHERIT)
    boolean verbose;

    @Option(names = "--dry-run")
    void dryRun(boolean on) {
      spec.commandLine().setExecutionStrategy(SKIP);
    }
  }

  @Command(name = "migrate", mixinStandardHelpOptions = true)
  static final class Migrate implements Runnable {
    @Override
    public void run() {}
  }

  @Command(name = "copy", mixinStandardHelpOptions = true)
  static final class Copy implements Callable<Integer> {
    @Option(names = "--count")
    int count;

    @Override
    public Integer call() throws IOException {
      if (count == -1) {
        throw new IOException("disk full");
      } else if (count == -2) {
        throw new AssertionError("broken");
      }
      return count;
    }
  }
}
