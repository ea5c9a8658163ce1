package dev.spanwise.internal.span;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.Limits;
import dev.spanwise.internal.data.LinkRecord;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.RecordData;
import dev.spanwise.internal.data.SpanEvent;
import dev.spanwise.internal.data.SpanRecord;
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
import org.jspecify.annotations.Nullable;

/**
 * A span that records. Its record's monitor guards the record, because only a monitor is given back
 * whatever happens: a call in {@code finally} can overflow the stack, and on a full heap the JVM
 * may skip the {@code finally} of compiled code. None of the application's code runs under it.
 */
public final class EngineSpan extends AbstractSpan implements ReadWriteSpan {
  private static final AtomicIntegerFieldUpdater<EngineSpan> STATE =
      AtomicIntegerFieldUpdater.newUpdater(EngineSpan.class, "state");
  private static final int ENDING = 1;
  private static final int ENDED = 2;

  /** The bits above the flags count the changes, which tells live export what to send again. */
  private static final int ONE_CHANGE = 4;

  final SpanRecord record;

  /** Written under the monitor, and read without it. */
  private volatile int state;

  private @Nullable SpanContext ids;

  EngineSpan(SpanRecord record) {
    this.record = record;
  }

  /** Under the monitor: counts a change, or returns false if it is too late for one. */
  private boolean admitsChange() {
    int seen = state;
    if ((seen & ENDED) != 0
        || ((seen & ENDING) != 0 && record.details().endingThread != Thread.currentThread())) {
      return false;
    }
    STATE.lazySet(this, seen + ONE_CHANGE);
    return true;
  }

  private Limits limits() {
    return record.trace.owner.limits;
  }

  public LocalTrace trace() {
    return record.trace;
  }

  /** Returns a number that differs after each change. */
  public int version() {
    return state;
  }

  /** Returns what the span holds now, which later changes do not reach. */
  public SpanRecord snapshot() {
    synchronized (record) {
      return hasEnded() ? record : record.copy();
    }
  }

  @Override
  protected void rename(String name) {
    synchronized (record) {
      if (admitsChange()) {
        record.name = name;
      }
    }
  }

  @Override
  protected void putAttribute(String key, @Nullable Object value) {
    synchronized (record) {
      if (!admitsChange()) {
        return;
      } else if (value == null) {
        record.remove(key);
      } else {
        record.put(key, value, limits());
      }
    }
  }

  @Override
  protected void putEvent(String name, Attributes attributes, long epochNanos) {
    Object[] flat = OtelAttributes.flatten(attributes);
    long time = epochNanos == NOW ? record.trace.now() : epochNanos;
    synchronized (record) {
      if (admitsChange()) {
        record.addEvent(name, time, flat, limits());
      }
    }
  }

  @Override
  protected void putException(Throwable exception, Attributes overrides) {
    SpanEvent event = ExceptionEvents.of(exception, overrides, this, record.trace);
    synchronized (record) {
      if (admitsChange()) {
        record.add(event, limits());
      }
    }
  }

  @Override
  protected void putLink(SpanContext spanContext, Attributes attributes) {
    LinkRecord link = LinkRecord.of(spanContext, attributes);
    synchronized (record) {
      if (admitsChange()) {
        record.add(link, limits());
      }
    }
  }

  @Override
  protected void putStatus(StatusCode status, String description) {
    synchronized (record) {
      if (admitsChange() && record.status() != StatusCode.OK) {
        if (status == StatusCode.ERROR) {
          record.trace.keep();
        }
        record.setStatus(status, description);
      }
    }
  }

  @Override
  protected String statusDescription() {
    synchronized (record) {
      return record.statusDescription();
    }
  }

  /** Once this has been entered, the span either reaches the outlet or is counted as lost. */
  @Override
  protected void finish(long epochNanos) {
    Engine engine = Engine.of(record.trace);
    boolean endedHere = false;
    try {
      Processors processors = engine.processors;
      boolean tellsEnding = processors != null && processors.wantEnding();
      endedHere = seal(epochNanos == NOW ? record.trace.now() : epochNanos, tellsEnding);
      if (!endedHere) {
        return;
      }
      if (processors != null) {
        tell(processors, tellsEnding);
      }
      if (engine.onEnd != null) {
        engine.onEnd.accept(record);
      }
      if ((record.flags & Ids.SAMPLED) != 0) {
        engine.outlet.ended(record);
      }
    } catch (Throwable fault) {
      // No call and no allocation from here on, since either could fail again.
      synchronized (record) {
        if (!endedHere && (state & (ENDING | ENDED)) != 0) {
          return;
        }
        state = ENDED;
        if (record.endEpochNanos == 0) {
          record.endEpochNanos = record.startEpochNanos;
        }
      }
      if ((record.flags & Ids.SAMPLED) != 0) {
        synchronized (engine.failedEnds) {
          engine.failedEnds.count++;
        }
      }
    }
  }

  /** Returns false if the span was ended before. */
  private boolean seal(long end, boolean tellsEnding) {
    synchronized (record) {
      int seen = state;
      if ((seen & (ENDING | ENDED)) != 0) {
        return false;
      }
      record.endEpochNanos = end;
      Object[] shared = record.trace.sharedAttributes();
      if (shared != null) {
        inherit(shared);
      }
      if (tellsEnding) {
        record.details().endingThread = Thread.currentThread();
      }
      STATE.lazySet(this, seen | (tellsEnding ? ENDING : ENDED));
      return true;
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
      synchronized (record) {
        record.details().endingThread = null;
        state = ENDED;
      }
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
      record.trace.list();
      known = record.ids();
      ids = known;
    }
    return known;
  }

  @Override
  public SpanContext getParentSpanContext() {
    return record.parentIds();
  }

  @Override
  public String getName() {
    synchronized (record) {
      return record.name;
    }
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
    synchronized (record) {
      value = FlatAttributes.get(record.attributes, name);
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
    return new RecordData(snapshot(), Engine.of(record.trace).redaction);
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
