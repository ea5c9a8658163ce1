package dev.spanwise.sentry.internal;

import dev.spanwise.internal.span.LocalTrace;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What this module keeps on a local trace. Made only when first needed; guarded by itself. */
final class TraceNotes {
  private static final int BYTES = 192;

  final @Nullable Caller caller;
  volatile @Nullable SamplingContext samplingContext;

  /** The latest exceptions, oldest first, any of which may yet fail the request. */
  final List<Thrown> thrown = new ArrayList<>(0);

  private TraceNotes(@Nullable Caller caller) {
    this.caller = caller;
  }

  static void begin(LocalTrace trace, Context context) {
    Caller caller = trace.parent.isValid() ? Caller.in(context, trace.traceId()) : null;
    if (caller != null) {
      trace.attachment = new TraceNotes(caller);
      trace.attachmentBytes =
          BYTES + (caller.frozen() == null ? 0 : caller.frozen().baggage.length());
    }
  }

  static TraceNotes of(LocalTrace trace) {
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
