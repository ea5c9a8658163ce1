package dev.spanwise.stress;

import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.trace.Tracer;
import org.jspecify.annotations.Nullable;

/** What goes wrong in an application, and is survived: an endless recursion, a cache too large. */
@SuppressWarnings({"InfiniteRecursion", "EmptyCatch"})
final class HostFaults {
  private final Tracer tracer = GlobalOpenTelemetry.getTracer("faults");
  private @Nullable Object cache;
  private int overflows;

  int overflows() {
    return overflows;
  }

  /** Overflows a stack in one of three ways, on a thread whose size differs each time. */
  void overflow() throws InterruptedException {
    int way = overflows++ % 3;
    Thread thread = new Thread(null, () -> recurse(way), "overflow", (200 + overflows % 50) << 10);
    thread.start();
    thread.join();
  }

  private void recurse(int way) {
    try {
      if (way == 0) {
        inPlainSpans();
      } else if (way == 1) {
        inActiveSpans();
      } else {
        Spans.runInSpan("cycle", this::climb);
      }
    } catch (StackOverflowError expected) {
    }
  }

  private void inPlainSpans() {
    io.opentelemetry.api.trace.Span span = tracer.spanBuilder("expand").startSpan();
    try {
      inPlainSpans();
    } finally {
      span.end();
    }
  }

  private void inActiveSpans() {
    Span span = Spans.startSpan("expand");
    try {
      inActiveSpans();
    } finally {
      span.close();
    }
  }

  private void climb(Span span) {
    span.setAttribute("node", overflows).addEvent("visited");
    climb(span);
  }

  void fillHeap() {
    for (int slots = 1 << 16; slots > 0; slots >>= 4) {
      try {
        while (true) {
          @Nullable Object[] entry = new Object[slots];
          entry[0] = cache;
          cache = entry;
        }
      } catch (OutOfMemoryError expected) {
      }
    }
  }

  void clearHeap() {
    cache = null;
  }
}
