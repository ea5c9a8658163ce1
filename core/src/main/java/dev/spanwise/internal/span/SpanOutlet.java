package dev.spanwise.internal.span;

/** Where an engine reports its sampled spans, on the application's threads. */
public interface SpanOutlet {
  void started(EngineSpan span);

  void ended(SpanRecord span);
}
