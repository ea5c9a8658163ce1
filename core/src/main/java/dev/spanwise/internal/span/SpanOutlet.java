package dev.spanwise.internal.span;

import dev.spanwise.internal.data.SpanRecord;

/** Where an engine reports its sampled spans, on the application's threads. */
public interface SpanOutlet {
  void started(EngineSpan span);

  /** Throws only if it has neither taken the span nor counted it as dropped. */
  void ended(SpanRecord span);
}
