package dev.spanwise.benchmarks.engine;

import dev.spanwise.internal.redact.Redactor;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What clean text costs to redact, against the classes of an earlier version in the same JVM. The
 * two take turns, and the best round of each counts.
 */
public final class RedactionBenchmark {
  private static final int ROUNDS = 200;
  private static final int CHARACTERS_A_ROUND = 1_000_000;

  private RedactionBenchmark() {}

  /** Takes the class path of the earlier version. */
  public static void main(String[] arguments) throws Exception {
    String ours = System.getProperty("java.class.path");
    List<ToDoubleFunction<List<String>>> versions =
        List.of(load(arguments[0] + File.pathSeparator + ours), load(ours));
    Map<String, List<String>> texts = CleanTexts.byKind();
    double[][] best = new double[texts.size()][versions.size()];
    for (int round = 0; round < ROUNDS; round++) {
      int kind = 0;
      for (List<String> ofKind : texts.values()) {
        for (int version = 0; version < versions.size(); version++) {
          double nanos = versions.get(version).applyAsDouble(ofKind);
          best[kind][version] = round == 0 ? nanos : Math.min(best[kind][version], nanos);
        }
        kind++;
      }
    }
    System.out.println("| Clean text | Before, ns | Now, ns | Ratio |\n|---|---|---|---|");
    int kind = 0;
    for (String name : texts.keySet()) {
      double[] nanos = best[kind++];
      System.out.printf(
          "| %s | %.0f | %.0f | %.2f |%n", name, nanos[0], nanos[1], nanos[1] / nanos[0]);
    }
  }

  @SuppressWarnings("unchecked") // it is a Round, of another class loader
  private static ToDoubleFunction<List<String>> load(String classPath)
      throws MalformedURLException, ReflectiveOperationException {
    List<URL> urls = new ArrayList<>();
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    return (ToDoubleFunction<List<String>>)
        loader.loadClass(Round.class.getName()).getConstructor().newInstance();
  }

  /** Gives the processor time that one text takes, in nanoseconds. */
  public static final class Round implements ToDoubleFunction<List<String>> {
    private final Redactor redactor = Redactor.of(true, List.of(), List.of());

    @Override
    @SuppressWarnings("ReferenceEquality")
    public double applyAsDouble(List<String> given) {
      String[] texts = given.toArray(String[]::new);
      String key = texts[0].contains("\tat ") ? "exception.stacktrace" : "value";
      int repeats = CHARACTERS_A_ROUND / String.join("", texts).length();
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      for (int i = 0; i < repeats; i++) {
        for (String text : texts) {
          if (redactor.attribute(key, text) != text) {
            throw new IllegalStateException("Not clean: " + text);
          }
        }
      }
      long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
      return (double) nanos / repeats / texts.length;
    }
  }
}
