package dev.spanwise.conformance;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Notes;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.testkit.internal.Collected;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("FutureReturnValueIgnored")
class ExecutorsOffAndOnTest {
  private record Job(int priority, Runnable body) implements Runnable, Comparable<Job> {
    static Job noting(int priority, Notes notes) {
      return new Job(priority, () -> notes.add("ran", priority));
    }

    @Override
    public void run() {
      body.run();
    }

    @Override
    public int compareTo(Job other) {
      return Integer.compare(priority, other.priority);
    }

    @Override
    public String toString() {
      return "job " + priority;
    }
  }

  /** One thread, which takes no task until the pool is drained. */
  private static class Held extends ThreadPoolExecutor {
    private final CompletableFuture<Void> gate = new CompletableFuture<>();

    Held(BlockingQueue<Runnable> queue) {
      super(1, 1, 0, MINUTES, queue);
      setThreadFactory(worker -> new Thread(() -> gate.thenRun(worker).join()));
      prestartCoreThread();
    }

    void drain() throws InterruptedException {
      shutdown();
      gate.completeAsync(() -> null, task -> new Thread(task).start());
      assertThat(awaitTermination(1, MINUTES)).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPriorityQueueKeepsItsOrder(boolean byComparator) throws Exception {
    Comparator<Runnable> order = Comparator.comparing(task -> ((Job) task).priority);
    assertThat(
            assertSame(
                (wrap, notes) -> {
                  Held pool = new Held(new PriorityBlockingQueue<>(4, byComparator ? order : null));
                  Executor wrapped = wrap.apply(pool);
                  for (int priority : new int[] {3, 1, 2}) {
                    wrapped.execute(Job.noting(priority, notes));
                  }
                  pool.drain();
                }))
        .containsExactly("ran: 1", "ran: 2", "ran: 3");
  }

  @Test
  void aPoolThatRanksItsFuturesGetsTheTasksThemselves() throws Exception {
    class Ranked<T> extends FutureTask<T> implements Comparable<Ranked<?>> {
      final Job job;

      Ranked(Job job, T result) {
        super(job, result);
        this.job = job;
      }

      @Override
      public int compareTo(Ranked<?> other) {
        return job.compareTo(other.job);
      }
    }
    assertSame(
        (wrap, notes) -> {
          Held pool =
              new Held(new PriorityBlockingQueue<>()) {
                @Override
                protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
                  return new Ranked<>((Job) task, result);
                }
              };
          notes.add("class", service(wrap, pool).submit(Job.noting(2, notes)).getClass());
          service(wrap, pool).submit(Job.noting(1, notes));
          pool.drain();

          Held plain = new Held(new PriorityBlockingQueue<>());
          wrap.apply(plain).execute(new Ranked<>(Job.noting(4, notes), ""));
          wrap.apply(plain).execute(new Ranked<>(Job.noting(3, notes), ""));
          plain.drain();
        });
  }

  @Test
  void hooksSeeTheirOwnTasks() throws Exception {
    assertSame(
        (wrap, notes) -> {
          Held pool =
              new Held(new LinkedBlockingQueue<>()) {
                @Override
                protected void afterExecute(Runnable task, Throwable thrown) {
                  notes.add("a job", task instanceof Job);
                  notes.add("a future", task instanceof Future<?> future && future.isDone());
                }
              };
          wrap.apply(pool).execute(Job.noting(1, notes));
          wrap.apply(pool).execute(new FutureTask<>(() -> "done"));
          CompletableFuture.runAsync(() -> {}, wrap.apply(pool));
          pool.drain();
        });
  }

  @Test
  void theQueueCanBePurgedAndTakenBack() throws Exception {
    assertSame(
        (wrap, notes) -> {
          Held pool = new Held(new LinkedBlockingQueue<>());
          ExecutorService wrapped = service(wrap, pool);
          Job job = Job.noting(1, notes);
          Runnable explicit = Spans.wrap(Job.noting(2, notes));
          FutureTask<String> cancelled = new FutureTask<>(() -> "");
          List.of(job, explicit, cancelled).forEach(wrapped::execute);
          Future<?> submitted = wrapped.submit(job);
          cancelled.cancel(false);
          pool.purge();

          Runnable head = pool.getQueue().peek();
          notes.add("head", List.of(head, head.equals(job), head.hashCode() == job.hashCode()));
          notes.add("future", submitted.toString().replaceAll("@\\w+", ""));
          notes.add("text", wrapped.toString().equals(pool.toString()));
          List<Runnable> left = wrapped.shutdownNow();
          notes.add("size", left.size());
          notes.add(
              "same",
              List.of(left.get(0) == job, left.get(1) == explicit, left.get(2) == submitted));
          pool.drain();
        });
  }

  @Test
  void aRejectedTaskIsTheApplicationsOwn() throws Exception {
    assertSame(
        (wrap, notes) -> {
          class Counting implements RejectedExecutionHandler {
            @Override
            public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
              notes.add("refused", ((Job) task).priority);
            }
          }
          Held pool = new Held(new ArrayBlockingQueue<>(1));
          Executor wrapped = wrap.apply(pool);
          Job job = Job.noting(1, notes);
          Runnable lambda = () -> {};
          wrapped.execute(job);
          try {
            wrapped.execute(job);
          } catch (RuntimeException refused) {
            notes.add("message", refused.toString().replaceAll("@\\w+", ""));
          }
          pool.setRejectedExecutionHandler(
              (task, same) -> notes.add("same", task == job || task == lambda));
          wrapped.execute(job);
          wrapped.execute(lambda);
          pool.setRejectedExecutionHandler(new Counting());
          wrapped.execute(job);
          notes.add("handler", pool.getRejectedExecutionHandler().getClass());
          pool.drain();
        });
  }

  @Test
  void aForkJoinTaskCompletes() throws Exception {
    assertSame(
        (wrap, notes) -> {
          ExecutorService pool = service(wrap, new ForkJoinPool(1));
          ForkJoinTask<String> task = ForkJoinTask.adapt(() -> "joined");
          notes.add("same", pool.submit((Runnable) task) == task);
          notes.result("result", task::get);
          notes.result("async", CompletableFuture.supplyAsync(() -> "supplied", pool)::get);
          pool.shutdown();
        });
  }

  @Test
  void failuresAndBadArgumentsAreThePoolsOwn() throws Exception {
    Callable<String> failing =
        () -> {
          throw new IOException("lost");
        };
    assertSame(
        (wrap, notes) -> {
          ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(1);
          ScheduledExecutorService wrapped = (ScheduledExecutorService) wrap.apply(pool);
          notes.result("submit", wrapped.submit(failing)::get);
          notes.result("any", () -> wrapped.invokeAny(List.of(failing)));
          notes.result("all", wrapped.invokeAll(List.of(failing)).get(0)::get);
          notes.outcome("null task", () -> wrapped.execute(null));
          notes.outcome("null list", () -> wrapped.invokeAll(null));
          notes.outcome("null item", () -> wrapped.invokeAll(Arrays.asList(null, failing)));
          notes.outcome("no period", () -> wrapped.scheduleAtFixedRate(() -> {}, 0, 0, DAYS));
          ScheduledFuture<?> later = wrapped.schedule(Job.noting(1, notes), 1, DAYS);
          ScheduledFuture<?> daily = wrapped.scheduleWithFixedDelay(() -> {}, 2, 1, DAYS);
          notes.add("order", later.compareTo(daily));
          notes.add("removed", pool.remove((Runnable) later));
          notes.add("left", wrapped.shutdownNow().equals(List.of(daily)));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTraceFollowsEveryTaskThatCannotBeCast(boolean wrapsAll) throws Exception {
    List<Span> seen = new CopyOnWriteArrayList<>();
    Runnable look = () -> seen.add(Spans.current());
    Held ordered = new Held(new PriorityBlockingQueue<>());
    ordered.setRejectedExecutionHandler((task, pool) -> {});
    Held hooked =
        new Held(new LinkedBlockingQueue<>()) {
          @Override
          protected void beforeExecute(Thread thread, Runnable task) {}
        };
    try (Spanwise engine =
            Tracing.into(new Collected())
                .setting("SPANWISE_WRAP_ALL_TASKS", "" + wrapsAll)
                .start();
        Span request = Spans.startSpan("request")) {
      Spans.wrap(ordered).execute(new Job(1, look));
      Spans.wrap(hooked).execute(look);
      Spans.wrap(hooked).submit(new Job(1, look));
      CompletableFuture.runAsync(look, Spans.wrap(hooked));
      Spans.wrap(hooked).execute(new Job(1, look));
      ordered.drain();
      hooked.drain();

      assertThat(seen)
          .map(span -> span == request)
          .containsExactly(true, true, true, true, wrapsAll);
    }
  }

  private static ExecutorService service(UnaryOperator<Executor> wrap, Executor pool) {
    return (ExecutorService) wrap.apply(pool);
  }

  private static List<String> assertSame(OffAndOn.Scenario<UnaryOperator<Executor>> scenario)
      throws Exception {
    return Tracing.<UnaryOperator<Executor>>assertSame(pool -> pool, Spans::wrap, scenario);
  }
}
