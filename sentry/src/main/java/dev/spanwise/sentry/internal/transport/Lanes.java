package dev.spanwise.sentry.internal.transport;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.support.Threads;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Connections that are used side by side. An envelope holds one trace, so a single connection could
 * carry only as many traces a second as it has round trips.
 *
 * <p>The caller takes jobs too, and then waits only for those that another lane has in hand. A lane
 * that fails or never starts therefore holds nothing up.
 */
public final class Lanes {
  static final int MAX = 16;

  /** A further lane opens only if it would have this many jobs to do. */
  private static final int JOBS_PER_LANE = 3;

  private final Supplier<HttpSender> connector;
  private final HttpSender first;
  private final List<Lane> further = new CopyOnWriteArrayList<>();

  // All guarded by this.
  private List<Consumer<HttpSender>> jobs = List.of();
  private int nextJob;
  private int furtherWanted;
  private int inHand;
  private boolean closed;

  Lanes(Supplier<HttpSender> connector) {
    this.connector = connector;
    this.first = connector.get();
  }

  public HttpSender first() {
    return first;
  }

  /** Safe from any thread. */
  void forEach(Consumer<HttpSender> action) {
    action.accept(first);
    further.forEach(lane -> action.accept(lane.sender));
  }

  /** Runs the jobs, and returns or throws only when none of them is running any more. */
  public void run(List<Consumer<HttpSender>> given) {
    int wanted = Math.min(MAX, given.size() / JOBS_PER_LANE) - 1;
    open(wanted);
    try {
      synchronized (this) {
        jobs = given;
        nextJob = 0;
        furtherWanted = wanted;
        notifyAll();
      }
      for (Consumer<HttpSender> job = take(); job != null; job = take()) {
        job.accept(first);
      }
    } finally {
      awaitOthers();
    }
  }

  private void open(int wanted) {
    try {
      while (further.size() < wanted) {
        Lane lane = new Lane(further.size());
        further.add(lane);
        lane.thread.start();
      }
    } catch (OutOfMemoryError noThread) {
      Log.SHARED.contained("Opening a further connection to Sentry", noThread);
    }
  }

  private synchronized @Nullable Consumer<HttpSender> take() {
    return nextJob < jobs.size() ? jobs.get(nextJob++) : null;
  }

  @SuppressWarnings("EmptyCatch") // each job ends by its own time-out
  private synchronized void awaitOthers() {
    jobs = List.of();
    while (inHand > 0) {
      try {
        wait();
      } catch (InterruptedException stray) {
      }
    }
  }

  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    forEach(HttpSender::close);
    further.forEach(lane -> Threads.join(lane.thread, MILLISECONDS.toNanos(100)));
  }

  private final class Lane implements Threads.Work {
    final int number;
    final HttpSender sender = connector.get();
    final Thread thread = Threads.looping("sentry", "Sending to Sentry", Log.SHARED, this);
    private boolean holdsJob;

    Lane(int number) {
      this.number = number;
    }

    @Override
    public boolean step() throws InterruptedException {
      Consumer<HttpSender> job = null;
      synchronized (Lanes.this) {
        if (holdsJob) { // done, or broken off by an error
          holdsJob = false;
          if (--inHand == 0) {
            Lanes.this.notifyAll();
          }
        }
        while (!closed && (number >= furtherWanted || (job = take()) == null)) {
          Lanes.this.wait();
        }
        if (job == null) {
          return false;
        }
        holdsJob = true;
        inHand++;
      }
      job.accept(sender);
      return true;
    }
  }
}
