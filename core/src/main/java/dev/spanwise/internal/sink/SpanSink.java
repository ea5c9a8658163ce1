package dev.spanwise.internal.sink;

import dev.spanwise.internal.data.SpanRecord;
import java.util.List;

/** Sends spans to one place. Its destination's thread makes every call but the two that say so. */
public interface SpanSink {
  /** Names the place in warnings, without any secret. */
  String describe();

  /**
   * Sends redacted spans, and reports each as exported or dropped. Any that it does not report are
   * counted as lost. It must not change the spans, or keep the list.
   */
  void send(List<SpanRecord> batch, Delivery delivery);

  /** Called when all that was due has been sent, at least once in each schedule delay. */
  default void caughtUp(Delivery delivery) {}

  /** Called from another thread when the engine starts closing or the JVM exiting. */
  default void hurry() {}

  /** Called from another thread when time is up: makes a {@link #send} in progress return. */
  default void abort() {}

  /** Ends the sink's threads and connections. */
  default void close(Delivery delivery) {}
}
