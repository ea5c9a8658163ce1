package dev.spanwise.internal.sink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.DroppedSpan;
import dev.spanwise.internal.data.SpanRecord;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Hands batches to an OpenTelemetry {@code SpanExporter}. */
public final class ExporterSink implements SpanSink {
  private static final long LOOK_UP_NANOS = MILLISECONDS.toNanos(50);

  private final SpanExporter exporter;
  private final @Nullable BooleanSupplier listening;
  private final String failed;

  /**
   * @param listening tells whether the exporter's receiver is there, so that an exit need not sit
   *     through the exporter's retries
   */
  public ExporterSink(SpanExporter exporter, @Nullable BooleanSupplier listening) {
    this.exporter = exporter;
    this.listening = listening;
    this.failed = describe() + " failed.";
  }

  @Override
  public String describe() {
    return "the exporter " + exporter.getClass().getName();
  }

  @Override
  public void send(List<SpanRecord> batch, Delivery delivery) {
    List<SpanData> spans = new ArrayList<>(batch.size());
    for (SpanRecord span : batch) {
      spans.add(span.asSpanData());
    }
    List<SpanData> unchangeable = Collections.unmodifiableList(spans);
    // An exporter's own HTTP client may be instrumented, and would feed the queue for ever.
    Scope untraced =
        Contexts.enterBoundary(Context.root().with(new DroppedSpan("", SpanContext.getInvalid())));
    try {
      settle(exporter.export(unchangeable), batch.size(), delivery);
    } catch (OutOfMemoryError shortage) {
      // It may have sent some of them, so it is not given them again.
      delivery.dropped(batch.size(), DropReason.EXPORTER_FAILED, failed);
      throw shortage;
    } finally {
      untraced.close();
    }
  }

  private void settle(CompletableResultCode result, int spans, Delivery delivery) {
    if (await(result, delivery)) {
      delivery.exported(spans);
    } else {
      delivery.dropped(
          spans,
          DropReason.EXPORTER_FAILED,
          describe() + (result.isDone() ? " reported a failure." : " did not finish in time."));
    }
  }

  @Override
  public void caughtUp(Delivery delivery) {
    if (delivery.isFlushing()) {
      await(exporter.flush(), delivery);
    }
  }

  @Override
  public void close(Delivery delivery) {
    await(exporter.shutdown(), delivery);
  }

  private boolean await(CompletableResultCode result, Delivery delivery) {
    boolean probed = false;
    while (!result.isDone() && delivery.remainingNanos() > 0) {
      Thread.interrupted(); // only the time ends this wait
      result.join(Math.min(LOOK_UP_NANOS, delivery.remainingNanos()), NANOSECONDS);
      if (listening != null && !probed && !result.isDone() && delivery.isFinishing()) {
        probed = true;
        if (!listening.getAsBoolean()) {
          delivery.giveUp(DropReason.UNREACHABLE, "nothing listens for " + describe() + ".");
          break;
        }
      }
    }
    return result.isSuccess();
  }
}
