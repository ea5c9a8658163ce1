package dev.spanwise.sentry.internal.headers;

import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.sentry.internal.exceptions.Thrown;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What this module keeps on a local trace. Made only when first needed; guarded by itself. */
public final class TraceNotes {
  private static final int BYTES = 192;

  final @Nullable Caller caller;
  volatile @Nullable SamplingContext samplingContext;

  /** The latest exceptions, oldest first, any of which may yet fail the request. */
  public final List<Thrown> thrown = new ArrayList<>(0);

  private TraceNotes(@Nullable Caller caller) {
    this.caller = caller;
  }

  /**
   * Notes the caller of a new trace, and what the notes will weigh.
   *
   * @param ownContextBytes counted ahead, since the queue may hold the trace before it has a
   *     context
   */
  public static void begin(LocalTrace trace, Context context, int ownContextBytes) {
    Caller caller = trace.parent.isValid() ? Caller.in(context, trace.traceId()) : null;
    SamplingContext frozen = caller == null ? null : caller.frozen();
    trace.attachmentBytes = BYTES + (frozen == null ? ownContextBytes : frozen.baggage.length());
    if (caller != null) {
      trace.attachment = new TraceNotes(caller);
    }
  }

  public static TraceNotes of(LocalTrace trace) {
    synchronized (trace) {
      if (trace.attachment instanceof TraceNotes notes) {
        return notes;
      }
      TraceNotes notes = new TraceNotes(null);
      trace.attachment = notes;
      return notes;
    }
  }
}
