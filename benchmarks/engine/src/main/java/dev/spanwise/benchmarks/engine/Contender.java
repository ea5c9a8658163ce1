package dev.spanwise.benchmarks.engine;

/** A tracer, set up to export, and the code with which an application would drive it. */
interface Contender extends AutoCloseable {
  void trace(Shape shape);

  /** Returns once what has ended is delivered. */
  void flush();

  @Override
  void close();

  static Contender named(String name, String endpoint, boolean sampled) {
    return switch (name) {
      case "stock" -> new StockContender(endpoint, sampled);
      case "brave" -> new BraveContender(endpoint, sampled);
      default -> new SpanwiseContender(name, endpoint, sampled);
    };
  }
}
