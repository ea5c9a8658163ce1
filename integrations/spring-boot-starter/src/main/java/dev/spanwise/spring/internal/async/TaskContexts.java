package dev.spanwise.spring.internal.async;

import io.opentelemetry.context.Context;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The contexts in which a pool's waiting tasks were submitted, kept beside its queue and not in it.
 *
 * <p>Nothing tells us when a task is removed or refused. So tasks are held weakly, and where one
 * object is submitted many times, only its newest contexts count: as many as it has runs to come.
 */
final class TaskContexts {
  /** Room for the runs of one task that are on their way into the queue or out of it. */
  private static final int MAX_UNQUEUED = 256;

  private static final int MAX_SEARCHED = 256;

  private final Collection<Runnable> queue;
  private final Map<Key, List<Context>> waiting = new ConcurrentHashMap<>();
  private final ReferenceQueue<Runnable> collected = new ReferenceQueue<>();

  TaskContexts(Collection<Runnable> queue) {
    this.queue = queue;
  }

  /** Notes an empty context too, or its run would take that of the task's next submission. */
  @SuppressWarnings("JdkObsolete") // contexts leave near either end
  void add(Runnable task, Context context) {
    forgetCollected();
    waiting.compute(
        new Key(task, collected),
        (key, known) -> {
          List<Context> contexts = known == null ? new LinkedList<>() : known;
          contexts.add(context);
          while (contexts.size() > MAX_UNQUEUED && contexts.size() - MAX_UNQUEUED > queue.size()) {
            contexts.remove(0);
          }
          return contexts;
        });
  }

  /** Returns the context for a run that has just left the queue. */
  Context take(Runnable task) {
    forgetCollected();
    Context[] taken = {Context.root()};
    if (!waiting.isEmpty()) {
      waiting.computeIfPresent(
          new Key(task, null),
          (key, contexts) -> {
            int newest = contexts.size() - 1;
            taken[0] = contexts.remove(newest == 0 ? 0 : Math.max(0, newest - timesQueued(task)));
            return contexts.isEmpty() ? null : contexts;
          });
    }
    return taken[0];
  }

  /** A long queue counts in full, since searching it for each run would take quadratic time. */
  @SuppressWarnings("ReferenceEquality")
  private int timesQueued(Runnable task) {
    int size = queue.size();
    if (size > MAX_SEARCHED) {
      return size;
    }
    int times = 0;
    for (Object queued : queue.toArray()) {
      times += queued == task ? 1 : 0;
    }
    return times;
  }

  private void forgetCollected() {
    for (Reference<?> key = collected.poll(); key != null; key = collected.poll()) {
      waiting.remove((Key) key);
    }
  }

  /** By identity, so that no method of the task is called. */
  private static final class Key extends WeakReference<Runnable> {
    private final int hash;

    Key(Runnable task, @Nullable ReferenceQueue<Runnable> collected) {
      super(task, collected);
      this.hash = System.identityHashCode(task);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Runnable task = get();
      return other == this || (task != null && other instanceof Key key && key.refersTo(task));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
