package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Headroom;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.Sizes;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.Trimmer;
import dev.spanwise.internal.sink.LiveSink;
import dev.spanwise.internal.span.EngineSpan;
import dev.spanwise.internal.support.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Watches the open spans, sends those that last or change, and ends them at shutdown. */
public final class LiveSpans implements Threads.Work {
  private static final long TICK_NANOS = MILLISECONDS.toNanos(100);

  /** A span that ends sooner is sent only once, finished. */
  private static final long MIN_AGE_NANOS = MILLISECONDS.toNanos(200);

  /** Lets a viewer tell a quiet span from one whose process has died. */
  private static final long HEARTBEAT_NANOS = SECONDS.toNanos(9);

  private static final long RETRY_NANOS = SECONDS.toNanos(1);
  private static final int MAX_ARRIVING = 131_072;
  private static final int MAX_SPAN_BYTES = 512 << 10;

  /** The span's handle, its trace and its entry here. */
  private static final int WATCHED_BYTES = 192;

  private static final class Watched {
    final EngineSpan span;
    final long since;
    boolean sent;
    int sentVersion;
    long sentAt;
    int sizedVersion = -1;
    int bytes;

    Watched(EngineSpan span, long since) {
      this.span = span;
      this.since = since;
    }
  }

  private final QueueSettings settings;
  private final @Nullable TailSampler tail;
  private final Rewrite redaction;
  private final Log log;
  private final Thread thread;
  private final Queue<EngineSpan> arriving = new ConcurrentLinkedQueue<>();
  private final AtomicInteger arrivingCount = new AtomicInteger();
  private final @Nullable LiveSink sink;
  private volatile boolean asleep;
  private volatile boolean overflowed;
  private volatile boolean stopping;
  private List<Watched> watched = new ArrayList<>(); // guarded by this
  private boolean sending;
  private long retryAt = System.nanoTime();

  /** Without a sink, open spans are only ended at shutdown. */
  public LiveSpans(
      @Nullable LiveSink sink,
      QueueSettings settings,
      @Nullable TailSampler tail,
      Rewrite redaction,
      Log log) {
    this.sink = sink;
    this.sending = sink != null;
    this.settings = settings;
    this.tail = tail;
    this.redaction = redaction;
    this.log = log;
    this.thread = Threads.looping("live", "Sending live spans", log, this);
  }

  void start() {
    thread.start();
  }

  /** Runs on the application's thread. */
  void track(EngineSpan span) {
    if (arrivingCount.get() >= MAX_ARRIVING) {
      overflowed = true;
    } else if (!stopping) {
      arrivingCount.incrementAndGet();
      arriving.add(span);
      if (asleep) {
        LockSupport.unpark(thread); // the thread clears the flag, which a caller might fail to do
      }
    }
  }

  /** Stops sending, and ends each open span as unfinished, children first. */
  void finish() {
    stopping = true;
    LockSupport.unpark(thread);
    if (sink != null) {
      sink.close();
    }
    Threads.join(thread, Threads.GRACE_NANOS);
    List<Watched> open = update(System.nanoTime());
    for (int i = open.size() - 1; i >= 0; i--) {
      open.get(i).span.setAttribute("spanwise.unfinished", true).end();
    }
  }

  @Override
  public boolean step() {
    LockSupport.parkNanos(this, TICK_NANOS);
    if (stopping) {
      return false;
    }
    long now = System.nanoTime();
    List<Watched> open = update(now);
    if (sink != null && sending && now - retryAt >= 0 && !open.isEmpty()) {
      Headroom.requireHeap();
      sendDue(sink, open, now);
    }
    if (overflowed && log.isDue("live")) {
      overflowed = false;
      log.warn("Too many spans are open to follow them all live; the rest show once they end.");
    }
    asleep = open.isEmpty();
    if (asleep && arriving.isEmpty() && !stopping) {
      LockSupport.park(this);
    }
    asleep = false;
    return !stopping;
  }

  /** Takes in the new spans, lets go of the ended ones, and returns the open ones, oldest first. */
  private synchronized List<Watched> update(long now) {
    arrivingCount.set(0); // only a bound, so a count that an error put off is forgotten
    EngineSpan span;
    for (int left = 2 * MAX_ARRIVING; left > 0 && (span = arriving.peek()) != null; left--) {
      if (!span.hasEnded()) {
        watched.add(new Watched(span, now));
      }
      arriving.poll();
    }
    // Newest first, so that spans which are never ended cannot crowd out the rest for good.
    List<Watched> open = new ArrayList<>();
    long room = settings.maxBytes() / 2;
    for (int i = watched.size() - 1; i >= 0; i--) {
      Watched entry = watched.get(i);
      int version = entry.span.version();
      if (entry.span.hasEnded()) {
        continue;
      } else if (entry.sizedVersion != version) {
        entry.bytes = Sizes.of(entry.span.snapshot()) + WATCHED_BYTES;
        entry.sizedVersion = version;
      }
      if (entry.bytes <= room) {
        room -= entry.bytes;
        open.add(entry);
      } else {
        overflowed = true;
      }
    }
    Collections.reverse(open);
    watched = open;
    return List.copyOf(open);
  }

  private void sendDue(LiveSink to, List<Watched> open, long now) {
    List<SpanRecord> batch = new ArrayList<>();
    long bytes = 0;
    for (Watched entry : open) {
      if (!isDue(entry, now)) {
        continue;
      }
      entry.sentVersion = entry.span.version();
      SpanRecord snapshot = entry.span.snapshot();
      if (snapshot.endEpochNanos == 0) {
        entry.sent = true;
        entry.sentAt = now;
        batch.add(Trimmer.fit(redaction.apply(snapshot), MAX_SPAN_BYTES));
        bytes += Math.min(entry.bytes, MAX_SPAN_BYTES);
      }
      if (batch.size() >= settings.batchSpans() || bytes >= MAX_SPAN_BYTES) {
        if (!send(to, batch, open)) {
          return;
        }
        batch.clear();
        bytes = 0;
      }
    }
    if (!batch.isEmpty()) {
      send(to, batch, open);
    }
  }

  private boolean isDue(Watched entry, long now) {
    LocalTrace trace = entry.span.trace();
    if (entry.sent) {
      return entry.sentVersion != entry.span.version() || now - entry.sentAt >= HEARTBEAT_NANOS;
    }
    // A span whose trace may yet be dropped would stay open in the viewer for ever.
    return now - entry.since > MIN_AGE_NANOS
        && !trace.isDropped()
        && (tail == null || tail.willKeep(trace));
  }

  private boolean send(LiveSink to, List<SpanRecord> batch, List<Watched> open) {
    LiveSink.Outcome outcome = to.send(batch);
    if (outcome == LiveSink.Outcome.NOT_SUPPORTED) {
      sending = false;
      log.warn(
          to.describe()
              + " does not take live spans, so they are off. Finished spans still go out.");
    } else if (outcome == LiveSink.Outcome.FAILED) {
      retryAt = System.nanoTime() + RETRY_NANOS;
      for (Watched entry : open) {
        entry.sent = false;
      }
    }
    return outcome == LiveSink.Outcome.SENT;
  }
}
