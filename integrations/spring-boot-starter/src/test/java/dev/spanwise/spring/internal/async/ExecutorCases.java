package dev.spanwise.spring.internal.async;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Notes;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Cases;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Executors that are beans work as they do untraced, and the trace follows their tasks. */
@SuppressWarnings({"serial", "FutureReturnValueIgnored"})
public abstract class ExecutorCases extends Cases {
  private final OffAndOn<App> both;
  private final List<ThreadPoolTaskExecutor> pools = new CopyOnWriteArrayList<>();

  protected ExecutorCases(App app, OffAndOn<App> both) {
    super(app);
    this.both = both;
  }

  @AfterEach
  void stopPools() {
    pools.forEach(ThreadPoolTaskExecutor::shutdown);
  }

  record Job(int rank, Notes notes) implements Runnable, Comparable<Job> {
    @Override
    public void run() {
      Spans.runInSpan("job", span -> notes.add("ran", rank));
    }

    @Override
    public int compareTo(Job other) {
      return Integer.compare(rank, other.rank);
    }

    @Override
    public String toString() {
      return "job " + rank;
    }
  }

  private static <T> T asBean(App host, T executor) {
    Object bean = host.context.getAutowireCapableBeanFactory().initializeBean(executor, "work");
    assertThat(bean).isSameAs(executor);
    return executor;
  }

  /** Makes the pool a bean with one thread, which is busy until the result is completed. */
  private CompletableFuture<String> occupy(App host, ThreadPoolTaskExecutor pool, int capacity) {
    pool.setMaxPoolSize(1);
    pool.setQueueCapacity(capacity);
    pools.add(asBean(host, pool));
    CompletableFuture<String> gate =
        new CompletableFuture<String>().completeOnTimeout("", 60, SECONDS);
    CompletableFuture<String> busy = new CompletableFuture<>();
    pool.execute(
        () -> {
          busy.complete("busy");
          gate.join();
        });
    busy.join();
    return gate;
  }

  private static void drain(ThreadPoolTaskExecutor pool, CompletableFuture<String> gate)
      throws InterruptedException {
    pool.getThreadPoolExecutor().shutdown();
    gate.complete("open");
    assertThat(pool.getThreadPoolExecutor().awaitTermination(60, SECONDS)).isTrue();
  }

  @Test
  void removeAndPurgeFreeTheQueue() throws Exception {
    List<String> seen =
        both.assertSame(
            (host, notes) -> {
              ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
              CompletableFuture<String> gate = occupy(host, pool, 3);
              ThreadPoolExecutor inner = pool.getThreadPoolExecutor();
              Job withdrawn = new Job(1, notes);
              pool.execute(withdrawn);
              notes.add("queued itself", inner.getQueue().peek() == withdrawn);
              notes.add("removed", inner.remove(withdrawn));
              pool.submit(new Job(2, notes)).cancel(false);
              inner.submit(new Job(3, notes)).cancel(false);
              inner.purge();
              notes.add("left", inner.getQueue());
              IntStream.of(4, 5, 6).forEach(rank -> pool.execute(new Job(rank, notes)));
              drain(pool, gate);
              notes.add("classes", List.of(inner.getClass(), inner.getQueue().getClass()));
            });

    assertThat(seen).contains("removed: true", "left: []", "ran: 6").doesNotContain("ran: 1");
    assertThat(app.tree()).contains("caller\n  job\n  job\n  job\n");
  }

  @Test
  void subclassOrdersAndSeesItsOwnTasks() throws Exception {
    List<String> seen =
        both.assertSame(
            (host, notes) -> {
              ThreadPoolTaskExecutor pool =
                  new ThreadPoolTaskExecutor() {
                    @Override
                    protected BlockingQueue<Runnable> createQueue(int capacity) {
                      notes.add("queue for", capacity);
                      return new PriorityBlockingQueue<>();
                    }

                    @Override
                    protected void beforeExecute(Thread thread, Runnable task) {
                      notes.add("before", task instanceof Job job ? job : thread.getName());
                    }

                    @Override
                    protected void afterExecute(Runnable task, Throwable thrown) {
                      notes.add("after", task instanceof Job job ? job : thrown);
                    }
                  };
              CompletableFuture<String> gate = occupy(host, pool, 9);
              IntStream.of(3, 1, 2).forEach(rank -> pool.execute(new Job(rank, notes)));
              drain(pool, gate);
            });

    assertThat(seen).containsSubsequence("before: job 1", "ran: 1", "ran: 2", "after: job 3");
    assertThat(app.tree()).contains("caller\n  job\n  job\n  job\n");
  }

  @Test
  void refusalAndShutdownHandBackTheTasks() throws Exception {
    both.assertSame(
        (host, notes) -> {
          ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
          RejectedExecutionHandler handler =
              (task, from) ->
                  notes.add("refused", List.of((Job) task, from == pool.getThreadPoolExecutor()));
          pool.setRejectedExecutionHandler(handler);
          CompletableFuture<String> gate = occupy(host, pool, 2);
          ThreadPoolExecutor inner = pool.getThreadPoolExecutor();
          IntStream.of(1, 2, 3).forEach(rank -> pool.execute(new Job(rank, notes)));
          notes.add("same handler", inner.getRejectedExecutionHandler() == handler);
          notes.add("unrun", inner.shutdownNow().stream().map(Job.class::cast).toList());
          drain(pool, gate);
          notes.add("running", pool.isRunning());
        });
  }

  @Test
  void ownDecoratorIsQueuedAndItsFuturesAreCancelled() throws Exception {
    record Decorated(Runnable task) implements Runnable {
      @Override
      public void run() {
        task.run();
      }
    }
    List<String> seen =
        both.assertSame(
            (host, notes) -> {
              ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
              CompletableFuture<String> gate = occupy(host, pool, 2);
              pool.setTaskDecorator(Decorated::new);
              Future<?> waiting = pool.submit(new Job(1, notes));
              Decorated queued = (Decorated) pool.getThreadPoolExecutor().getQueue().peek();
              notes.add("holds the future", queued.task() == waiting);
              pool.shutdown();
              gate.complete("open");
              notes.add("cancelled", waiting.isCancelled());
            });

    assertThat(seen).containsExactly("holds the future: true", "cancelled: true");
  }

  @Test
  void settingsAndPrestartedThreadsAreThePools() throws Exception {
    both.assertSame(
        (host, notes) -> {
          ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
          pool.setCorePoolSize(2);
          pool.setMaxPoolSize(5);
          pool.setKeepAliveSeconds(700);
          pool.setAllowCoreThreadTimeOut(true);
          pool.setPrestartAllCoreThreads(true);
          pools.add(asBean(host, pool));
          pool.setMaxPoolSize(6);
          ThreadPoolExecutor inner = pool.getThreadPoolExecutor();
          notes.add("sizes", List.of(inner.getPoolSize(), inner.getMaximumPoolSize()));
          notes.add(
              "idle", List.of(inner.getKeepAliveTime(SECONDS), inner.allowsCoreThreadTimeOut()));
          notes.add("next thread", inner.getThreadFactory().newThread(() -> {}).getName());
          pool.submit(new Job(1, notes)).get();
        });

    assertThat(app.tree()).contains("caller\n  job\n");
  }

  @Test
  void subclassThatKeepsItsExecutorIsLeftAlone() throws Exception {
    class Keeping extends ThreadPoolTaskExecutor {
      ThreadPoolExecutor kept;

      @Override
      public void afterPropertiesSet() {
        super.afterPropertiesSet();
        kept = getThreadPoolExecutor();
      }
    }
    both.assertSame(
        (host, notes) -> {
          Keeping pool = asBean(host, new Keeping());
          pool.shutdown();
          notes.add("shut down", pool.kept.isShutdown());
        });
  }

  @Test
  void ownThreadFactoryGetsTheTask() throws Exception {
    both.assertSame(
        (host, notes) -> {
          SimpleAsyncTaskExecutor executor = asBean(host, new SimpleAsyncTaskExecutor());
          executor.setThreadFactory(
              task -> {
                notes.add("task", task.getClass());
                return new Thread(task);
              });
          executor.submit(() -> {}).get();
        });
  }

  @Test
  void submissionOutsideATraceDoesNotTakeTheTraceOfALaterOne() throws Exception {
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    CompletableFuture<String> gate = occupy(app, pool, 2);
    List<String> active = new CopyOnWriteArrayList<>();
    Runnable shared = () -> active.add(Spans.current().getName());

    pool.execute(shared);
    Spans.runInSpan("request", span -> pool.execute(shared));
    drain(pool, gate);

    assertThat(active).containsExactly("", "request");
  }

  @Test
  void taskThatIsSubmittedAgainRunsInTheTraceOfEachSubmission() throws Exception {
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    CompletableFuture<String> gate = occupy(app, pool, 2);
    Runnable shared = () -> Spans.startSpan("run").end();

    Spans.runInSpan("withdrawn", span -> pool.execute(shared));
    pool.getThreadPoolExecutor().getQueue().clear();
    for (String name : List.of("first", "second")) {
      Spans.runInSpan(name, span -> pool.execute(shared));
    }
    drain(pool, gate);

    assertThat(app.tree()).isEqualTo("withdrawn\nfirst\n  run\nsecond\n  run\n");
  }

  @Test
  void longBacklogOfOneTaskGivesEachTraceOneRun() throws Exception {
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    CompletableFuture<String> gate = occupy(app, pool, 1000);
    List<String> submitted = new CopyOnWriteArrayList<>();
    List<String> ran = new CopyOnWriteArrayList<>();
    Runnable shared = () -> ran.add(Spans.current().getSpanContext().getSpanId());

    for (int i = 0; i < 700; i++) {
      Spans.runInSpan(
          "caller",
          span -> {
            submitted.add(span.getSpanContext().getSpanId());
            pool.execute(shared);
          });
    }
    drain(pool, gate);

    assertThat(ran).isEqualTo(submitted);
  }

  @Test
  void neitherThePoolNorItsThreadKeepsEarlierWork() throws Exception {
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    CompletableFuture<String> gate = occupy(app, pool, 9);
    WeakReference<Object> request = submitFromARequest(pool);
    gate.complete("open");

    await()
        .until(
            () -> {
              System.gc();
              boolean inATrace =
                  pool.submit(() -> Spans.current().getSpanContext().isValid()).get();
              return !inATrace && request.get() == null;
            });
  }

  private static WeakReference<Object> submitFromARequest(ThreadPoolTaskExecutor pool) {
    Object request = new Object();
    Context.root()
        .with(ContextKey.named("request"), request)
        .wrap(
            () -> {
              pool.submit(() -> {}).cancel(false);
              pool.getThreadPoolExecutor().purge();
              pool.execute(() -> Spans.startSpan("work").end());
            })
        .run();
    return new WeakReference<>(request);
  }
}
