package dev.spanwise.testkit.internal;

import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps what an engine in this process exports, until it is shut down. */
public final class Collected implements SpanExporter {
  private final List<SpanData> spans;
  private volatile boolean shutDown;

  public Collected() {
    this(new CopyOnWriteArrayList<>());
  }

  /** Takes a thread-safe list, which may outlive this exporter's engine and serve the next. */
  public Collected(List<SpanData> spans) {
    this.spans = spans;
  }

  public List<SpanData> spans() {
    return spans;
  }

  @Override
  public CompletableResultCode export(Collection<SpanData> batch) {
    if (shutDown) {
      return CompletableResultCode.ofFailure();
    }
    spans.addAll(batch);
    return CompletableResultCode.ofSuccess();
  }

  @Override
  public CompletableResultCode flush() {
    return CompletableResultCode.ofSuccess();
  }

  @Override
  public CompletableResultCode shutdown() {
    shutDown = true;
    return CompletableResultCode.ofSuccess();
  }
}
