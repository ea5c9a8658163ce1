package dev.spanwise.internal.sink;

import dev.spanwise.internal.data.SpanRecord;
import java.util.List;

/** Where unfinished spans go. They are sent once, without retries: a newer form soon follows. */
public interface LiveSink {
  enum Outcome {
    SENT,
    FAILED,
    NOT_SUPPORTED
  }

  String describe();

  Outcome send(List<SpanRecord> openSpans);

  /** Breaks off a send in progress, from any thread, and ends the sink's threads. */
  void close();
}
