package dev.spanwise;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.api.Spans;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Ends one span, and then exits in the way that its argument names. */
public final class ExitingApp {
  private ExitingApp() {}

  public static void main(String[] args) throws Exception {
    Spanwise.start();
    Spans.startSpan("work").end();
    switch (args[0]) {
      case "exit" -> System.exit(3);
      case "wait" -> {
        System.out.println("ready");
        Thread.sleep(60_000);
      }
      case "open" -> Spans.startSpan("upload");
      case "hook" -> Runtime.getRuntime().addShutdownHook(new Thread(ExitingApp::cleanUp));
      case "backlog" -> {
        IntStream.range(0, 2000).forEach(i -> Spans.startSpan("queued").end());
        Runtime.getRuntime().addShutdownHook(new Thread(ExitingApp::cleanUp));
      }
      default -> java.util.logging.Logger.getLogger("app").fine("so that logging has its hook");
    }
  }

  private static void cleanUp() {
    LockSupport.parkNanos(MILLISECONDS.toNanos(500));
    Spans.runInSpan("clean up", span -> Spans.startSpan("step").end());
  }
}
