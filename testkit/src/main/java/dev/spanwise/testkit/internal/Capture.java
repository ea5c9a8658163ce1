package dev.spanwise.testkit.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Text;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Keeps the spans that an engine exports, and where each open one was started. */
public final class Capture {
  /** A server's span ends a moment after its client has the answer. */
  private static final long PATIENCE_NANOS = SECONDS.toNanos(2);

  private static final List<String> TRACING_PACKAGES =
      List.of(
          "dev.spanwise.api.",
          "dev.spanwise.internal.",
          "io.opentelemetry.",
          Capture.class.getName());

  private final List<SpanData> ended = Collections.synchronizedList(new ArrayList<>());
  private final Map<ReadableSpan, Throwable> starts =
      Collections.synchronizedMap(new LinkedHashMap<>());

  public List<SpanData> ended() {
    return List.copyOf(ended);
  }

  /** Returns, for each open span, a message and the stack from which it was started. */
  public List<Throwable> open() {
    List<Throwable> open = new ArrayList<>();
    starts.forEach(
        (span, start) -> {
          if (!span.hasEnded()) {
            open.add(describe(span, start));
          }
        });
    return open;
  }

  private static Throwable describe(ReadableSpan span, Throwable start) {
    StackTraceElement[] frames =
        Arrays.stream(start.getStackTrace())
            .dropWhile(
                frame -> TRACING_PACKAGES.stream().anyMatch(frame.getClassName()::startsWith))
            .toArray(StackTraceElement[]::new);
    Throwable described =
        new Throwable(
            "The span \"%s\" is still open. It was started at %s"
                .formatted(
                    Text.printable(span.getName()),
                    frames.length == 0 ? "an unknown place" : frames[0]));
    described.setStackTrace(frames);
    return described;
  }

  /** Waits until the condition holds, no span is open, or patience runs out. */
  public void awaitWhileOpen(BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (!open().isEmpty() && !condition.getAsBoolean() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(10));
    }
  }

  public void clear() {
    ended.clear();
    starts.clear();
  }

  public SpanProcessor processor() {
    return new SpanProcessor() {
      @Override
      public void onStart(Context parent, ReadWriteSpan span) {
        starts.put(span, new Throwable());
      }

      @Override
      public boolean isStartRequired() {
        return true;
      }

      @Override
      public void onEnd(ReadableSpan span) {
        starts.remove(span);
      }

      @Override
      public boolean isEndRequired() {
        return true;
      }
    };
  }

  /** Returns an exporter for one engine. */
  public SpanExporter exporter() {
    return new Collected(ended);
  }
}
