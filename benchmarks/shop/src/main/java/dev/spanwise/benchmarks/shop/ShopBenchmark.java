package dev.spanwise.benchmarks.shop;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Measures the shop's CPU time per request with no tracing, with the starter, and with the
 * OpenTelemetry Java agent. The three run side by side and take turns, so drift hits them alike.
 */
public final class ShopBenchmark {
  private static final int ROUNDS = 21;
  private static final int REQUESTS_PER_ROUND = 10_000;

  private ShopBenchmark() {}

  /** Takes the agent's jar and, optionally, the number of warm-up requests for each shop. */
  public static void main(String[] args) throws Exception {
    if (args.length < 1 || args.length > 2 || !Files.isRegularFile(Path.of(args[0]))) {
      System.err.println("Usage: ShopBenchmark AGENT_JAR [WARM_UP_REQUESTS]");
      System.exit(2);
    }
    int warmUp = args.length > 1 ? Integer.parseInt(args[1]) : 250_000;
    String off = "-Dspanwise.enabled=false";
    try (Shop none = new Shop("no tracing", off);
        Shop starter = new Shop("starter");
        Shop agent = new Shop("Java agent", off, "-javaagent:" + args[0])) {
      List<Shop> shops = List.of(none, starter, agent);
      for (int done = 0; done < warmUp; done += REQUESTS_PER_ROUND) {
        for (Shop shop : shops) {
          shop.microsPerRequest(REQUESTS_PER_ROUND);
        }
      }
      System.out.println("Measuring");
      double[][] micros = new double[shops.size()][ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < shops.size(); i++) {
          micros[i][round] = shops.get(i).microsPerRequest(REQUESTS_PER_ROUND);
        }
      }
      report(shops, micros);
    }
  }

  private static void report(List<Shop> shops, double[][] micros) {
    double[] overheads = new double[shops.size()];
    for (int i = 0; i < shops.size(); i++) {
      double[] own = micros[i];
      double[] extra =
          IntStream.range(0, ROUNDS)
              .mapToDouble(round -> own[round] - micros[0][round])
              .sorted()
              .toArray();
      overheads[i] = extra[ROUNDS / 2];
      System.out.printf(
          Locale.ROOT,
          "%-10s %6.1f us a request, overhead %5.1f us (quartiles %.1f and %.1f), %.2f spans%n",
          shops.get(i).name,
          Arrays.stream(own).sorted().toArray()[ROUNDS / 2],
          overheads[i],
          extra[ROUNDS / 4],
          extra[3 * ROUNDS / 4],
          shops.get(i).stopAndCountSpansPerRequest());
    }
    System.out.printf(
        Locale.ROOT,
        "The starter's overhead is %.2f of the agent's.%n",
        overheads[1] / overheads[2]);
  }
}
