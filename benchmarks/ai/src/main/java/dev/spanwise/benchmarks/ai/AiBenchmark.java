package dev.spanwise.benchmarks.ai;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import dev.spanwise.testing.JavaCommand;
import dev.spanwise.testing.LoopbackServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Runs each contender in a JVM of its own, in turn, and prints the medians as a table. */
public final class AiBenchmark {
  private static final List<String> CONTENDERS =
      List.of("stock", "typed", "typed-listener", "stock-unsampled", "typed-unsampled");

  private AiBenchmark() {}

  /** Takes the number of rounds from the property {@code rounds}. */
  public static void main(String[] args) throws Exception {
    AtomicLong prompts = new AtomicLong();
    Map<String, List<String[]>> results = new LinkedHashMap<>();
    try (LoopbackServer receiver = LoopbackServer.serial(exchange -> count(exchange, prompts))) {
      for (int round = Integer.getInteger("rounds", 3); round > 0; round--) {
        for (String contender : CONTENDERS) {
          String figures = fork(contender, receiver.url());
          long arrived = prompts.getAndSet(0);
          if (arrived
              != (contender.endsWith("unsampled")
                  ? 0
                  : Measurement.WARM_SPANS + Measurement.MEASURED_SPANS)) {
            throw new IllegalStateException(contender + " delivered " + arrived + " whole prompts");
          }
          System.err.println(contender + " " + figures);
          results.computeIfAbsent(contender, name -> new ArrayList<>()).add(figures.split(" ", -1));
        }
      }
    }
    print(results);
  }

  /** Counts the whole prompts in a request, without the cost of decoding it. */
  private static int count(HttpExchange exchange, AtomicLong prompts) throws IOException {
    String body = new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1);
    for (int at = body.indexOf(Prompt.QUESTION);
        at >= 0;
        at = body.indexOf(Prompt.QUESTION, at + 1)) {
      prompts.incrementAndGet();
    }
    return 200;
  }

  private static String fork(String contender, String endpoint) throws Exception {
    ProcessBuilder command =
        JavaCommand.with(
            List.of(
                "-Xms512m",
                "-Xmx512m",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseG1GC",
                "-cp",
                JavaCommand.measuredClassPath(),
                Measurement.class.getName(),
                contender,
                endpoint));
    Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String figures = new String(process.getInputStream().readAllBytes(), ISO_8859_1).strip();
    if (process.waitFor() != 0) {
      throw new IllegalStateException(contender + " failed");
    }
    return figures;
  }

  private static void print(Map<String, List<String[]>> results) {
    System.out.println(
        "| For each span | Caller, ns | Caller, bytes | Whole process, ns |\n|---|---|---|---|");
    results.forEach(
        (contender, rounds) -> {
          List<String[]> peer =
              requireNonNull(
                  results.get(contender.endsWith("unsampled") ? "stock-unsampled" : "stock"));
          StringBuilder row = new StringBuilder("| " + contender + " |");
          for (int column = 0; column < 3; column++) {
            double median = median(rounds, column);
            row.append(
                String.format(
                    Locale.ROOT, " %,.0f (%.2f) |", median, median / median(peer, column)));
          }
          System.out.println(row);
        });
  }

  private static double median(List<String[]> rounds, int column) {
    return rounds.stream()
        .mapToDouble(round -> Double.parseDouble(round[column]))
        .sorted()
        .toArray()[rounds.size() / 2];
  }
}
