package dev.spanwise.benchmarks.ai;

/** Traces model calls as an application would. */
interface Caller {
  void traceOneCall();

  /** Returns once every span so far has arrived. */
  void deliver();

  void close();
}
