package dev.spanwise.internal.otlp;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.internal.http.Tls;
import dev.spanwise.internal.http.Urls;
import dev.spanwise.internal.sink.ExporterSink;
import dev.spanwise.internal.sink.SpanSink;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.exporter.otlp.trace.OtlpGrpcSpanExporter;
import io.opentelemetry.exporter.otlp.trace.OtlpGrpcSpanExporterBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.concurrent.TimeUnit;

/** Sets up the stock gRPC exporter. Using this class fails to link if that is not there. */
public final class GrpcSinks {
  private static final int PROBE_MILLIS = 200;

  private GrpcSinks() {}

  public static SpanSink create(OtlpTarget target) {
    OtlpGrpcSpanExporterBuilder builder =
        OtlpGrpcSpanExporter.builder()
            .setMeterProvider(
                MeterProvider.noop()) // its default reads the global, which fixes that for good
            .setEndpoint(Urls.shown(target.url()))
            .setCompression(target.gzip() ? "gzip" : "none")
            .setTimeout(Math.min(target.timeoutNanos(), TimeUnit.DAYS.toNanos(1)), NANOSECONDS);
    target.headers().forEach(builder::addHeader);
    Tls tls = target.tls();
    if (tls != null) {
      builder.setSslContext(tls.context, tls.trust);
    }
    return new ExporterSink(builder.build(), () -> isListening(target.url()));
  }

  private static boolean isListening(URI url) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(Urls.host(url), Urls.port(url)), PROBE_MILLIS);
      return true;
    } catch (IOException refused) {
      return refused instanceof SocketTimeoutException; // it may just be far away
    }
  }
}
