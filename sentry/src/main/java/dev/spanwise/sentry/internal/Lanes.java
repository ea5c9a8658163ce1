package dev.spanwise.sentry.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.internal.export.Threads;
import dev.spanwise.internal.http.HttpSender;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Connections that are used side by side. An envelope holds one trace, so a single connection could
 * carry only as many traces a second as it has round trips.
 */
final class Lanes {
  static final int MAX = 16;

  /** A further lane opens only if it would have this many jobs to do. */
  private static final int JOBS_PER_LANE = 3;

  private final Supplier<HttpSender> connector;
  private final List<HttpSender> senders = new CopyOnWriteArrayList<>();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private @Nullable ExecutorService helpers;

  Lanes(Supplier<HttpSender> connector) {
    this.connector = connector;
    senders.add(connector.get());
  }

  HttpSender first() {
    return senders.get(0);
  }

  /** Safe from any thread. */
  void forEach(Consumer<HttpSender> action) {
    senders.forEach(action);
  }

  /** Runs the jobs, which do not throw, and returns when all are done. */
  void run(List<Consumer<HttpSender>> jobs) {
    Queue<Consumer<HttpSender>> waiting = new ConcurrentLinkedQueue<>(jobs);
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int lane = 1; lane < Math.min(MAX, jobs.size() / JOBS_PER_LANE); lane++) {
      if (lane == senders.size()) {
        senders.add(connector.get());
      }
      HttpSender sender = senders.get(lane);
      running.add(CompletableFuture.runAsync(() -> drain(waiting, sender), helpers()));
    }
    drain(waiting, first());
    running.forEach(CompletableFuture::join);
  }

  private static void drain(Queue<Consumer<HttpSender>> waiting, HttpSender sender) {
    for (Consumer<HttpSender> job = waiting.poll(); job != null; job = waiting.poll()) {
      job.accept(sender);
    }
  }

  private ExecutorService helpers() {
    if (helpers == null) {
      helpers =
          Executors.newFixedThreadPool(
              MAX - 1,
              work -> {
                Thread thread = Threads.daemon("sentry", work);
                threads.add(thread);
                return thread;
              });
    }
    return helpers;
  }

  void close() {
    senders.forEach(HttpSender::close);
    if (helpers != null) {
      helpers.shutdownNow();
    }
    threads.forEach(thread -> Threads.join(thread, MILLISECONDS.toNanos(100)));
  }
}
