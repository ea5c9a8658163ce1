package dev.spanwise.internal.http;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.support.Threads;
import java.io.IOException;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/**
 * Closes a socket when its time is up. A socket has no time-out for writing, and the one for
 * reading starts again with each byte that trickles in.
 */
final class Watchdog implements Threads.Work {
  // All guarded by this.
  private @Nullable Thread thread;
  private @Nullable Socket watched;
  private long deadline;
  private boolean sleepsUntilWoken;
  private long wakesAt;
  private boolean expired;
  private boolean closed;

  synchronized void watch(Socket socket, long until) throws IOException {
    if (closed) {
      socket.close();
      return;
    }
    watched = socket;
    deadline = until;
    expired = false;
    if (thread == null) {
      Thread made = Threads.looping("watchdog", "Watching a socket", Log.SHARED, this);
      made.start();
      thread = made;
    } else if (sleepsUntilWoken || until - wakesAt < 0) {
      notifyAll();
    }
  }

  /** Stops watching, and returns whether the socket was closed for being late. */
  synchronized boolean release() {
    watched = null;
    return expired;
  }

  /** Brings the deadline of the socket being watched forward. */
  synchronized void expireWithin(long nanos) {
    long sooner = System.nanoTime() + nanos;
    if (watched != null && sooner - deadline < 0) {
      deadline = sooner;
      notifyAll();
    }
  }

  void close() {
    Thread running;
    synchronized (this) {
      closed = true;
      expire();
      running = thread;
      notifyAll();
    }
    if (running != null) {
      Threads.join(running, SECONDS.toNanos(1));
    }
  }

  @Override
  public synchronized boolean step() throws InterruptedException {
    long left = deadline - System.nanoTime();
    if (left <= 0) {
      expire();
    }
    sleepsUntilWoken = left <= 0;
    wakesAt = deadline;
    if (!closed) {
      NANOSECONDS.timedWait(this, sleepsUntilWoken ? Long.MAX_VALUE : left);
    }
    return !closed;
  }

  private void expire() {
    if (watched != null) {
      expired = true;
      HttpConnection.closeQuietly(watched);
      watched = null;
    }
  }
}
