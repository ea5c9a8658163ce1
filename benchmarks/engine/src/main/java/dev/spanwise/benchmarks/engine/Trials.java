package dev.spanwise.benchmarks.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.testing.CountingReceiver;
import dev.spanwise.testing.JavaCommand;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Starts the JVMs of the trials, and refuses a result whose spans did not all arrive. */
final class Trials {
  /** All for one span. */
  record Cost(double callerNanos, double callerBytes, double processNanos, double wireBytes) {}

  private final CountingReceiver receiver;
  private final int rounds;

  Trials(CountingReceiver receiver, int rounds) {
    this.receiver = receiver;
    this.rounds = rounds;
  }

  /** Runs the contenders in turn in each round, and returns their medians. */
  List<Cost> costs(String load, String shape, int threads, String... contenders) throws Exception {
    Cost[][] costs = new Cost[contenders.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < contenders.length; i++) {
        costs[i][round] = cost(contenders[i], load, shape, threads);
        System.err.printf(
            "%s %s %s x%d: %s%n", contenders[i], load, shape, threads, costs[i][round]);
      }
    }
    return Arrays.stream(costs)
        .map(
            all ->
                new Cost(
                    median(Arrays.stream(all).mapToDouble(Cost::callerNanos)),
                    median(Arrays.stream(all).mapToDouble(Cost::callerBytes)),
                    median(Arrays.stream(all).mapToDouble(Cost::processNanos)),
                    median(Arrays.stream(all).mapToDouble(Cost::wireBytes))))
        .toList();
  }

  private Cost cost(String contender, String load, String shape, int threads) throws Exception {
    List<String> arguments =
        new ArrayList<>(List.of("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"));
    arguments.addAll(List.of("-cp", JavaCommand.measuredClassPath(), Trial.class.getName()));
    arguments.addAll(List.of(receiver.url(), contender, load, shape, Integer.toString(threads)));
    double[] figures =
        Arrays.stream(java(arguments).strip().split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    double share = load.equals("unsampled") ? 0 : contender.equals("tail") ? 0.01 : 1;
    long delivered = receiver.spans.get();
    double tolerance = contender.equals("tail") ? 0.001 * figures[0] : 0;
    if (Math.abs(delivered - share * figures[0]) > tolerance) {
      throw new IllegalStateException(
          contender + " delivered " + delivered + " spans of " + (long) figures[0]);
    }
    return new Cost(
        figures[1], figures[2], figures[3], receiver.bytes.get() / (double) Math.max(1, delivered));
  }

  /** Returns the median milliseconds from start to exit, for Spanwise and for the stock SDK. */
  double[] startUp() throws Exception {
    double[][] millis = new double[2][7 * rounds];
    for (int round = 0; round < 7 * rounds; round++) {
      millis[0][round] =
          startUp(OneSpan.WithSpanwise.class, "zipkin|protobuf|okhttp|okio|kotlin|exporter");
      millis[1][round] = startUp(OneSpan.WithStock.class, "zipkin|protobuf|spanwise-(api|core)");
    }
    return new double[] {median(Arrays.stream(millis[0])), median(Arrays.stream(millis[1]))};
  }

  private double startUp(Class<?> main, String unneededJars) throws Exception {
    String classPath =
        Arrays.stream(JavaCommand.measuredClassPath().split(File.pathSeparator))
            .filter(Pattern.compile(unneededJars).asPredicate().negate())
            .collect(Collectors.joining(File.pathSeparator));
    long start = System.nanoTime();
    java(List.of("-cp", classPath, main.getName(), receiver.url()));
    long nanos = System.nanoTime() - start;
    if (receiver.spans.get() != 1) {
      throw new IllegalStateException(main.getSimpleName() + " did not deliver its span");
    }
    return nanos / 1e6;
  }

  private String java(List<String> arguments) throws IOException, InterruptedException {
    receiver.spans.set(0);
    receiver.bytes.set(0);
    Process process =
        JavaCommand.with(arguments).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException("A trial failed: " + output);
    }
    return output;
  }

  private static double median(DoubleStream figures) {
    double[] sorted = figures.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
