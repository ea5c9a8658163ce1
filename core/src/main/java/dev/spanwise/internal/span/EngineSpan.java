package dev.spanwise.internal.span;

import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.api.internal.OtelAttributes;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.common.InstrumentationLibraryInfo;
import io.opentelemetry.sdk.common.InstrumentationScopeInfo;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A span that records. One word guards its record: a thread claims it with a compare-and-set, and
 * runs none of the application's code before it gives it back, so nobody waits for long.
 */
public final class EngineSpan extends AbstractSpan implements ReadWriteSpan {
  private static final AtomicIntegerFieldUpdater<EngineSpan> STATE =
      AtomicIntegerFieldUpdater.newUpdater(EngineSpan.class, "state");
  private static final int CLAIMED = 1;
  private static final int ENDING = 2;
  private static final int ENDED = 4;

  /** The bits above the flags count the changes, which tells live export what to send again. */
  private static final int ONE_CHANGE = 8;

  private static final int SPINS_BEFORE_YIELD = 64;

  final SpanRecord record;
  private volatile int state;
  private @Nullable SpanContext ids;
  private TraceDirectory.@Nullable Entry listing;

  EngineSpan(SpanRecord record) {
    this.record = record;
  }

  /** Returns the state before the claim. An ended span needs none, and is not claimed. */
  private int claim() {
    for (int spins = 0; ; spins++) {
      int seen = state;
      if ((seen & ENDED) != 0
          || ((seen & CLAIMED) == 0 && STATE.compareAndSet(this, seen, seen | CLAIMED))) {
        return seen;
      } else if (spins < SPINS_BEFORE_YIELD) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(1_000);
      }
    }
  }

  private void release(int seen, int change) {
    if ((seen & ENDED) == 0) {
      STATE.lazySet(this, seen + change);
    }
  }

  private boolean isWritable(int seen) {
    return (seen & (ENDING | ENDED)) == 0
        || ((seen & ENDED) == 0 && record.details().endingThread == Thread.currentThread());
  }

  private Limits limits() {
    return record.trace.engine.limits;
  }

  public LocalTrace trace() {
    return record.trace;
  }

  /** Returns a number that differs after each change. */
  public int version() {
    return state & ~CLAIMED;
  }

  /** Returns what the span holds now, which later changes do not reach. */
  public SpanRecord snapshot() {
    int seen = claim();
    try {
      return (seen & ENDED) != 0 ? record : record.copy();
    } finally {
      release(seen, 0);
    }
  }

  @Override
  protected void rename(String name) {
    int seen = claim();
    try {
      if (isWritable(seen)) {
        record.name = name;
      }
    } finally {
      release(seen, ONE_CHANGE);
    }
  }

  @Override
  protected void putAttribute(String key, @Nullable Object value) {
    int seen = claim();
    try {
      if (!isWritable(seen)) {
        return;
      } else if (value == null) {
        record.remove(key);
      } else {
        record.put(key, value, limits());
      }
    } finally {
      release(seen, ONE_CHANGE);
    }
  }

  @Override
  protected void putEvent(String name, Attributes attributes, long epochNanos) {
    Object[] flat = OtelAttributes.flatten(attributes);
    long time = epochNanos == NOW ? record.trace.now() : epochNanos;
    int seen = claim();
    try {
      if (isWritable(seen)) {
        record.addEvent(name, time, flat, limits());
      }
    } finally {
      release(seen, ONE_CHANGE);
    }
  }

  @Override
  protected void putException(Throwable exception, Attributes overrides) {
    SpanEvent event = ExceptionEvents.of(exception, overrides, this, record.trace);
    int seen = claim();
    try {
      if (isWritable(seen)) {
        record.add(event, limits());
      }
    } finally {
      release(seen, ONE_CHANGE);
    }
  }

  @Override
  protected void putLink(SpanContext spanContext, Attributes attributes) {
    LinkRecord link = LinkRecord.of(spanContext, attributes);
    int seen = claim();
    try {
      if (isWritable(seen)) {
        record.add(link, limits());
      }
    } finally {
      release(seen, ONE_CHANGE);
    }
  }

  @Override
  protected void putStatus(StatusCode status, String description) {
    int seen = claim();
    try {
      if (isWritable(seen) && record.status() != StatusCode.OK) {
        record.setStatus(status, description);
        if (status == StatusCode.ERROR) {
          record.trace.keep();
        }
      }
    } finally {
      release(seen, ONE_CHANGE);
    }
  }

  @Override
  protected void finish(long epochNanos) {
    LocalTrace trace = record.trace;
    Processors processors = trace.engine.processors;
    boolean tellsEnding = processors != null && processors.wantEnding();
    long end = epochNanos == NOW ? trace.now() : epochNanos;
    int seen = claim();
    if ((seen & (ENDING | ENDED)) != 0) {
      release(seen, 0);
      return;
    }
    try {
      record.endEpochNanos = end;
      Object[] shared = trace.sharedAttributes();
      if (shared != null) {
        inherit(shared);
      }
      if (tellsEnding) {
        record.details().endingThread = Thread.currentThread();
      }
    } finally {
      release(seen, tellsEnding ? ENDING : ENDED);
    }
    if (listing != null) {
      listing.ended = true;
    }
    if (processors != null) {
      tell(processors, tellsEnding);
    }
    if (trace.engine.onEnd != null) {
      trace.engine.onEnd.accept(record);
    }
    if ((record.flags & Ids.SAMPLED) != 0) {
      trace.engine.outlet.ended(record);
    }
  }

  private void inherit(Object[] shared) {
    for (int slot = 0; slot < shared.length; slot += 2) {
      if (record.slotOf((String) shared[slot]) < 0) {
        record.put((String) shared[slot], shared[slot + 1], limits());
      }
    }
  }

  private void tell(Processors processors, boolean ending) {
    if (ending) {
      processors.onEnding(this);
      int seen = claim();
      record.details().endingThread = null;
      release(seen, ENDED);
    }
    if (record.trace.isDropped()) {
      // Each onStart is owed its onEnd, and processors export only what says that it is sampled.
      int flags = record.flags & ~Ids.SAMPLED;
      ids = Ids.context(record.trace.traceId(), record.spanId, flags, record.traceState());
    }
    processors.onEnd(this);
  }

  @Override
  public boolean dropTrace() {
    record.trace.drop();
    return true;
  }

  @Override
  public boolean hasEnded() {
    return (state & ENDED) != 0;
  }

  @Override
  public boolean isRecording() {
    return (state & ENDED) == 0;
  }

  @Override
  public SpanContext getSpanContext() {
    SpanContext known = ids; // immutable, so a race only makes an equal one
    if (known == null) {
      known = record.ids();
      ids = known;
      TraceDirectory.Entry entry = record.trace.engine.directory.list(record);
      entry.ended = hasEnded();
      listing = entry;
    }
    return known;
  }

  @Override
  public SpanContext getParentSpanContext() {
    return record.parentIds();
  }

  @Override
  public String getName() {
    int seen = claim();
    String name = record.name;
    release(seen, 0);
    return name;
  }

  @Override
  public SpanKind getKind() {
    return record.kind();
  }

  @Override
  public Attributes getAttributes() {
    return OtelAttributes.from(snapshot().attributes);
  }

  @Override
  public <T> @Nullable T getAttribute(AttributeKey<T> key) {
    Object value;
    String name = key.getKey();
    int seen = claim();
    try {
      value = FlatAttributes.get(record.attributes, name);
    } finally {
      release(seen, 0);
    }
    return value == null ? null : OtelAttributes.from(new Object[] {name, value}).get(key);
  }

  @Override
  public long getLatencyNanos() {
    long end = (state & (ENDING | ENDED)) != 0 ? record.endEpochNanos : record.trace.now();
    return end - record.startEpochNanos;
  }

  /** Processors export what this returns, so it is redacted, though only once it is read. */
  @Override
  public SpanData toSpanData() {
    return new RecordData(snapshot(), record.trace.engine.redaction);
  }

  @Override
  public InstrumentationScopeInfo getInstrumentationScopeInfo() {
    return record.scope.toScopeInfo();
  }

  @Override
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public InstrumentationLibraryInfo getInstrumentationLibraryInfo() {
    return record.scope.toLibraryInfo();
  }
}
