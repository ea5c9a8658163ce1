package dev.spanwise.internal.data;

import io.opentelemetry.api.trace.SpanContext;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds the local trace of a span by its ids. Bridges such as Micrometer's put a wrapper of their
 * own in the context, which shows only the ids of our span; its children must still join the same
 * local trace.
 *
 * <p>A trace has one entry, however many spans it has, from the moment that someone asks for a
 * span's ids until nothing can reach the trace. Several visits of one trace can be open at once, so
 * the key is the trace id together with the tag that each span id carries. Where two visits drew
 * the same tag, the identity of the trace id's string tells them apart.
 */
public final class TraceDirectory {
  private static final int STRIPE_BITS = 5;
  private static final int MIN_BUCKETS = 16;

  private static final class Entry extends WeakReference<LocalTrace> {
    final int hash;
    @Nullable Entry next;

    Entry(LocalTrace trace, int hash) {
      super(trace);
      this.hash = hash;
    }
  }

  private final Stripe[] stripes = new Stripe[1 << STRIPE_BITS];

  public TraceDirectory() {
    for (int i = 0; i < stripes.length; i++) {
      stripes[i] = new Stripe();
    }
  }

  void add(LocalTrace trace) {
    int hash = hash(trace.idHigh, trace.idLow, trace.tag);
    stripeOf(hash).add(new Entry(trace, hash));
  }

  public @Nullable LocalTrace find(SpanContext ids) {
    String traceId = ids.getTraceId();
    int tag = Ids.tagOf(Ids.parse(ids.getSpanId(), 0));
    int hash = hash(Ids.parse(traceId, 0), Ids.parse(traceId, 16), tag);
    return stripeOf(hash).find(hash, traceId, tag);
  }

  /** Frees the entries of traces that are gone, which {@link #add} does only as it needs room. */
  public void sweep() {
    for (Stripe stripe : stripes) {
      stripe.sweepIfCollected();
    }
  }

  private Stripe stripeOf(int hash) {
    return stripes[hash >>> (Integer.SIZE - STRIPE_BITS)];
  }

  private static int hash(long idHigh, long idLow, int tag) {
    return (int) ((((idHigh * 31 + idLow) * 31 + tag) * 0x9E3779B97F4A7C15L) >>> 32);
  }

  /** A hash table that is whole after any statement, so an error can strike anywhere in it. */
  private static final class Stripe {
    private @Nullable Entry[] buckets = new Entry[MIN_BUCKETS];
    private int size;

    /** Is cleared by the first collection after the last sweep. */
    private @Nullable WeakReference<Object> sinceSweep;

    synchronized void add(Entry entry) {
      if (size >= buckets.length) {
        sweep();
      }
      int bucket = entry.hash & (buckets.length - 1);
      entry.next = buckets[bucket];
      buckets[bucket] = entry;
      size++;
    }

    @SuppressWarnings("ReferenceEquality")
    synchronized @Nullable LocalTrace find(int hash, String traceId, int tag) {
      LocalTrace alike = null;
      for (Entry entry = buckets[hash & (buckets.length - 1)]; entry != null; entry = entry.next) {
        LocalTrace trace = entry.hash == hash ? entry.get() : null;
        if (trace == null || trace.tag != tag) {
          continue;
        }
        if (trace.traceId() == traceId) {
          return trace;
        } else if (trace.traceId().equals(traceId) && (alike == null || alike.hasRootEnded())) {
          alike = trace;
        }
      }
      return alike;
    }

    synchronized void sweepIfCollected() {
      if (size > MIN_BUCKETS && (sinceSweep == null || sinceSweep.refersTo(null))) {
        sweep();
      }
    }

    private void sweep() {
      sinceSweep = new WeakReference<>(new Object());
      for (int bucket = 0; bucket < buckets.length; bucket++) {
        Entry kept = null;
        for (Entry entry = buckets[bucket]; entry != null; entry = entry.next) {
          if (!entry.refersTo(null)) {
            kept = entry;
            continue;
          } else if (kept == null) {
            buckets[bucket] = entry.next;
          } else {
            kept.next = entry.next;
          }
          size--;
        }
      }
      // At most two thirds full, so that the additions before the next sweep pay for it.
      resize(Math.max(MIN_BUCKETS, Integer.highestOneBit(3 * size)));
    }

    /** Makes no call once it has begun to move entries. */
    private void resize(int length) {
      if (length == buckets.length) {
        return;
      }
      @Nullable Entry[] resized = new Entry[length];
      for (Entry entry : buckets) {
        while (entry != null) {
          Entry next = entry.next;
          entry.next = resized[entry.hash & (length - 1)];
          resized[entry.hash & (length - 1)] = entry;
          entry = next;
        }
      }
      buckets = resized;
    }
  }
}
