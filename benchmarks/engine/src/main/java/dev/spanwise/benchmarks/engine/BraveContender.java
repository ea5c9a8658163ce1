package dev.spanwise.benchmarks.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import brave.ScopedSpan;
import brave.Tracing;
import brave.sampler.Sampler;
import java.util.concurrent.locks.LockSupport;
import zipkin2.reporter.BytesMessageSender;
import zipkin2.reporter.Encoding;
import zipkin2.reporter.brave.AsyncZipkinSpanHandler;
import zipkin2.reporter.urlconnection.URLConnectionSender;

/** Brave through its cheapest API, {@code ScopedSpan}, sending Zipkin's protobuf. */
final class BraveContender implements Contender {
  private final AsyncZipkinSpanHandler handler;
  private final Tracing tracing;
  private final brave.Tracer tracer;

  BraveContender(String endpoint, boolean sampled) {
    BytesMessageSender sender =
        URLConnectionSender.newBuilder()
            .endpoint(endpoint + "/api/v2/spans")
            .encoding(Encoding.PROTO3)
            .compressionEnabled(false)
            .build();
    handler =
        AsyncZipkinSpanHandler.newBuilder(sender)
            .queuedMaxSpans(1 << 19)
            .messageTimeout(100, MILLISECONDS)
            .build();
    tracing =
        Tracing.newBuilder()
            .localIp("127.0.0.1")
            .traceId128Bit(true)
            .sampler(sampled ? Sampler.ALWAYS_SAMPLE : Sampler.NEVER_SAMPLE)
            .addSpanHandler(handler)
            .build();
    tracer = tracing.tracer();
  }

  @Override
  public void trace(Shape shape) {
    ScopedSpan span = tracer.startScopedSpan(shape.name);
    try {
      for (int i = 0; i < shape.values.length; i++) {
        span.tag(shape.names[i], shape.values[i]);
      }
      for (Shape child : shape.children) {
        trace(child);
      }
    } finally {
      span.finish();
    }
  }

  /** The handler's own flush sends one message only, so this outwaits its thread. */
  @Override
  public void flush() {
    LockSupport.parkNanos(MILLISECONDS.toNanos(250));
  }

  @Override
  public void close() {
    flush();
    tracing.close();
    handler.close();
  }
}
