package dev.spanwise;

import dev.spanwise.testing.Receiver;
import dev.spanwise.testing.Warnings;
import io.opentelemetry.api.trace.Tracer;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The start of a test that has a receiver, and reads the log. */
@Timeout(60)
abstract class WithReceiver {
  @RegisterExtension final Warnings warnings = new Warnings();
  @AutoClose final Receiver receiver = new Receiver();

  static void makeSpans(Spanwise spanwise, int count) {
    Tracer tracer = spanwise.getTracer("test");
    for (int i = 0; i < count; i++) {
      tracer.spanBuilder("span " + i).startSpan().end();
    }
  }

  /** Runs an engine for some spans, and returns its counts after closing. */
  static TraceStats send(SpanwiseBuilder builder, int count) {
    Spanwise spanwise = builder.build();
    makeSpans(spanwise, count);
    spanwise.close();
    return spanwise.stats();
  }

  static long dropped(TraceStats stats) {
    return stats.dropped().values().stream().mapToLong(Long::longValue).sum();
  }

  static List<String> engineThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("spanwise-"))
        .toList();
  }
}
