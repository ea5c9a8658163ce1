package dev.spanwise.picocli;

import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.HandlerDescription;
import dev.spanwise.lifecycle.IgnoreSpans;
import dev.spanwise.lifecycle.Lifecycle;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tool",
    subcommands = {Tool.Users.class, Tool.Upload.class},
    mixinStandardHelpOptions = true)
final class Tool implements Runnable {
  public static void main(String[] args) {
    System.exit(TracedCommandLine.execute(new CommandLine(new Tool()), args));
  }

  @Override
  public void run() {
    throw new AssertionError("out of order");
  }

  @Command(name = "users", aliases = "u")
  static final class Users {
    @Command(mixinStandardHelpOptions = true)
    @HandlerDescription("Lists users")
    int list(@Option(names = "--limit", defaultValue = "0") int limit) {
      return limit;
    }

    @Command
    void add(@Option(names = "--password", required = true) String password) {}

    @Command
    void tag() {
      Event.current().setAttribute("user.id", "42");
    }

    @Command
    @SuppressWarnings("DoNotCallSuggester")
    void boom() throws IOException {
      throw new IOException("boom");
    }

    @Command
    Exception soft() {
      return new IOException("soft");
    }

    @Command
    @IgnoreSpans
    void ping() {
      Spans.startSpan("query").end();
    }

    @Command
    void suspend() {
      Lifecycle.create()
          .inWorkflow(
              "refund",
              flow -> {
                flow.runInStep("ask", span -> {});
                System.out.println("state " + flow.suspend());
                System.exit(0);
                return "";
              });
    }

    @Command
    void resume(@Parameters String state) {
      Lifecycle.create().resumeWorkflow("refund", state, flow -> flow.inStep("pay", span -> ""));
    }
  }

  @Command(name = "upload")
  static final class Upload implements Callable<Integer> {
    @Option(names = "--wait")
    boolean waits;

    @Override
    public Integer call() throws InterruptedException {
      Spans.startSpan("read").end();
      Spans.startSpan("compress").end();
      Spans.startSpan("upload");
      if (waits) {
        System.out.println("waiting");
        Thread.currentThread().join();
      }
      System.exit(3);
      return 0;
    }
  }
}
