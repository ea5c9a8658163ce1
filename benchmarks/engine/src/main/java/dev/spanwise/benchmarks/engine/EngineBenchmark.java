package dev.spanwise.benchmarks.engine;

import dev.spanwise.benchmarks.engine.Trials.Cost;
import dev.spanwise.testing.CountingReceiver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Runs the suites that the arguments name, and prints a table of ratios, and plots it. */
public final class EngineBenchmark {
  private static final List<String> USUAL = List.of("sampled", "unsampled", "startup");

  private final Trials trials;
  private final RatioPlot plot = new RatioPlot();

  private EngineBenchmark(Trials trials) {
    this.trials = trials;
  }

  public static void main(String[] args) throws Exception {
    try (CountingReceiver receiver = new CountingReceiver()) {
      EngineBenchmark benchmark =
          new EngineBenchmark(new Trials(receiver, Integer.getInteger("rounds", 3)));
      System.out.println("| Measure | Spanwise | Peer | Ratio |\n|---|---|---|---|");
      for (String suite : args.length == 0 ? USUAL : List.of(args)) {
        switch (suite) {
          case "sampled" -> benchmark.sampled();
          case "unsampled" -> benchmark.unsampled();
          case "startup" -> benchmark.startUp();
          case "scaling" -> benchmark.scaling();
          case "virtual" -> benchmark.scaled("10,000 virtual threads", "virtual", "usual", 10_000);
          case "idle" -> benchmark.idle();
          default ->
              throw new IllegalArgumentException(
                  "The suites are sampled, unsampled, startup, scaling, virtual and idle, not "
                      + suite);
        }
      }
      Files.writeString(
          Path.of("benchmarks/engine/target/performance.svg"), benchmark.plot.toSvg());
    }
  }

  private void sampled() throws Exception {
    List<Cost> costs =
        trials.costs(
            "paced", "usual", 1, "stock", "otel-api", "startSpan", "inSpan", "tail", "brave");
    Cost stock = costs.get(0);
    Cost api = costs.get(1);
    Cost brave = costs.get(5);
    List<String> ways = List.of("OpenTelemetry API", "`Spans.startSpan`", "`Spans.inSpan`");
    for (int i = 0; i < ways.size(); i++) {
      row(
          "Caller's time, " + ways.get(i),
          "ns",
          costs.get(i + 1).callerNanos(),
          "stock",
          stock.callerNanos());
    }
    for (int i = 0; i < ways.size(); i++) {
      row(
          "Caller's bytes, " + ways.get(i),
          "B",
          costs.get(i + 1).callerBytes(),
          "stock",
          stock.callerBytes());
    }
    row("Process CPU", "ns", api.processNanos(), "stock", stock.processNanos());
    row(
        "Process CPU, tail sampling at 0.01",
        "ns",
        costs.get(4).processNanos(),
        "stock",
        stock.processNanos());
    row("Bytes on the wire", "B", api.wireBytes(), "stock", stock.wireBytes());
    row("Caller's time", "ns", api.callerNanos(), "Brave", brave.callerNanos());
    row("Caller's bytes", "B", api.callerBytes(), "Brave", brave.callerBytes());
    row("Process CPU", "ns", api.processNanos(), "Brave", brave.processNanos());
  }

  private void unsampled() throws Exception {
    List<Cost> costs =
        trials.costs(
            "unsampled",
            "usual",
            1,
            "brave",
            "startSpan",
            "inSpan",
            "stock",
            "otel-api",
            "no-engine");
    row(
        "Unsampled time, `Spans.startSpan`",
        "ns",
        costs.get(1).callerNanos(),
        "Brave",
        costs.get(0).callerNanos());
    row(
        "Unsampled time, `Spans.inSpan`",
        "ns",
        costs.get(2).callerNanos(),
        "Brave",
        costs.get(0).callerNanos());
    row(
        "Unsampled time, OpenTelemetry API",
        "ns",
        costs.get(4).callerNanos(),
        "stock",
        costs.get(3).callerNanos());
    System.out.printf(
        Locale.ROOT,
        "| Bytes with no engine installed | %.2f B | | |%n",
        costs.get(5).callerBytes());
  }

  private void startUp() throws Exception {
    double[] millis = trials.startUp();
    row("Start, one span, exit", "ms", millis[0], "stock", millis[1]);
  }

  private void scaling() throws Exception {
    scaled("2 threads", "paced", "usual", 2);
    scaled("64 threads", "paced", "usual", 64);
    scaled("10 times the attributes", "paced", "attributes", 1);
    scaled("10 times the depth", "paced", "deep", 1);
    scaled("10 times the spans", "paced", "wide", 1);
  }

  private void scaled(String title, String load, String shape, int threads) throws Exception {
    List<Cost> costs = trials.costs(load, shape, threads, "otel-api", "stock");
    if (!load.equals("virtual")) {
      row(
          "Caller's time, " + title,
          "ns",
          costs.get(0).callerNanos(),
          "stock",
          costs.get(1).callerNanos());
    }
    row(
        "Process CPU, " + title,
        "ns",
        costs.get(0).processNanos(),
        "stock",
        costs.get(1).processNanos());
  }

  private void idle() throws Exception {
    List<Cost> costs = trials.costs("idle", "usual", 1, "otel-api");
    System.out.printf(
        Locale.ROOT,
        "| Process CPU in an idle second | %.1f ms | | |%n",
        costs.get(0).processNanos() / 1e6);
  }

  private void row(String measure, String unit, double ours, String peer, double theirs) {
    plot.add(measure, peer, ours / theirs);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.0f %s | %s %.0f %s | %.2f |%n",
        measure,
        ours,
        unit,
        peer,
        theirs,
        unit,
        ours / theirs);
  }
}
