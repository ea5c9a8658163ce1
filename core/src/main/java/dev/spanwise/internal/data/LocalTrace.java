package dev.spanwise.internal.data;

import dev.spanwise.api.internal.support.Times;
import dev.spanwise.api.internal.values.FlatAttributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the spans share from the point where a trace starts in, or enters, this process. */
public final class LocalTrace {
  public final long idHigh;
  public final long idLow;

  /** The parent of the topmost span here, which is not valid if the trace starts here. */
  public final SpanContext parent;

  /**
   * The topmost span, or null if it is not recorded. It may be open and changing; once it has
   * ended, it may be only an outline.
   */
  public volatile @Nullable SpanRecord root;

  /** Belongs to the tail sampler, on the dispatcher's thread. */
  public @Nullable Object tailState;

  /** For the tail sampler: set once the root has ended, if it was not slow. */
  public volatile boolean endedQuickly;

  /** Belongs to the plug-in that set it. */
  public volatile @Nullable Object attachment;

  /** What the attachment holds, set before the root starts. Queues count it with the root. */
  public int attachmentBytes;

  public final TraceOwner owner;
  public final TraceState traceState;

  /** Is in each of its span ids, and tells it from most other visits of the same trace. */
  final short tag;

  /** Wall time is read once, so that a step of the clock cannot disorder the spans. */
  private long epochMinusNanoTime;

  private @Nullable String traceId;
  private volatile Object @Nullable [] sharedAttributes;
  private volatile boolean listed;
  private boolean sized;
  private volatile boolean dropped;
  private volatile boolean worthKeeping;

  public LocalTrace(TraceOwner owner, SpanContext parent) {
    this.owner = owner;
    this.parent = parent;
    this.traceState = parent.getTraceState();
    boolean continues = parent.isValid();
    this.idHigh = continues ? Ids.parse(parent.getTraceId(), 0) : Ids.next();
    this.idLow = continues ? Ids.parse(parent.getTraceId(), 16) : Ids.next();
    this.tag = (short) Ids.tagOf(continues ? Ids.next() : idHigh);
  }

  public long nextSpanId() {
    return Ids.nextTagged(tag);
  }

  /**
   * Lets the directory find this trace. Called before the ids of any of its spans are given out.
   */
  public void list() {
    if (!listed) {
      listOnce();
    }
  }

  private synchronized void listOnce() {
    if (!listed) {
      traceId();
      owner.directory.add(this);
      listed = true;
    }
  }

  /** Makes a span the root, and returns the time. */
  public long beginWith(SpanRecord topmost) {
    root = topmost;
    long now = Times.epochNanos(Instant.now());
    epochMinusNanoTime = now - System.nanoTime();
    return now;
  }

  /** Returns the time on this trace's clock, in epoch nanoseconds. */
  public long now() {
    return epochMinusNanoTime + System.nanoTime();
  }

  /** Always returns the same object, and one that no other local trace has. */
  public String traceId() {
    String hex = traceId;
    return hex != null ? hex : spellId();
  }

  @SuppressWarnings("StringOperationCanBeSimplified") // the directory compares by identity
  private synchronized String spellId() {
    if (traceId == null) {
      traceId =
          parent.isValid()
              ? new String(parent.getTraceId())
              : Ids.hex(idHigh).concat(Ids.hex(idLow));
    }
    return traceId;
  }

  /** Returns the W3C flags of a span in this trace that is not sampled. */
  public int unsampledFlags() {
    return parent.isValid() ? parent.getTraceFlags().asByte() & Ids.RANDOM : Ids.RANDOM;
  }

  public boolean hasRootEnded() {
    SpanRecord topmost = root;
    return topmost != null && topmost.endEpochNanos != 0;
  }

  /** Returns true for the first span to ask, which counts the trace's own memory with its own. */
  boolean claimSize() {
    boolean first = !sized;
    if (first) {
      sized = true;
    }
    return first;
  }

  /** Has the next span count the trace again, since the one that did may have found no room. */
  public void forgetSize() {
    sized = false;
  }

  public boolean isDropped() {
    return dropped;
  }

  public void drop() {
    dropped = true;
  }

  /** Returns whether a span failed, or the application asked to keep the trace. */
  public boolean isWorthKeeping() {
    return worthKeeping;
  }

  public void keep() {
    worthKeeping = true;
  }

  public Object @Nullable [] sharedAttributes() {
    return sharedAttributes;
  }

  public synchronized void share(String key, @Nullable Object value) {
    Object[] before = sharedAttributes;
    Object[] after = FlatAttributes.with(before == null ? FlatAttributes.NONE : before, key, value);
    // One past the limit stays, so that each span counts an attribute as dropped.
    if (after.length / 2 - 1 <= owner.limits.attributes()) {
      sharedAttributes = after;
      forgetSize();
    }
  }
}
