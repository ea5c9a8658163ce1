package dev.spanwise.langchain4j.internal.support;

import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.api.internal.activation.Contexts;
import io.opentelemetry.context.Context;
import java.lang.ref.Cleaner;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One call to an AI service. Its work moves from thread to thread, so it is found by the id that
 * LangChain4j carries along, and not by the thread's context.
 */
public final class Invocation {
  /**
   * An entry lasts while LangChain4j holds the id, so a tool that outlives its run still finds it.
   */
  private static final Map<UUID, Invocation> BY_ID =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final Cleaner CLEANER = Cleaner.create();

  private final TypedSpan<AgentRun> agent;
  private final Context context;
  private volatile @Nullable ModelCall lastCall;
  private volatile @Nullable Context retrieval;
  private volatile Cleaner.@Nullable Cleanable abandonment;

  private Invocation(TypedSpan<AgentRun> agent) {
    this.agent = agent;
    this.context = agent.storeInContext(Contexts.current());
  }

  public static void begin(UUID id, TypedSpan<AgentRun> agent) {
    Invocation invocation = new Invocation(agent);
    BY_ID.put(id, invocation);
    if (agent.isValid()) {
      // A stream that is never started gives no last event. It ends once nobody can start it.
      invocation.abandonment = CLEANER.register(id, invocation::cancel);
    }
  }

  public static @Nullable Invocation find(@Nullable UUID id) {
    return id == null ? null : BY_ID.get(id);
  }

  /**
   * Returns the context for work that LangChain4j does on this thread for an invocation, or for
   * none.
   */
  public static Context parentFor(@Nullable UUID id) {
    Invocation invocation = find(id);
    if (invocation == null) {
      return Contexts.asCaptured(Contexts.current());
    }
    // A tool that calls a model of its own is that call's parent.
    TypedSpan<?> current = TypedSpans.current();
    for (TypedSpan<?> span = current; span != null; span = span.getParent()) {
      if (span == invocation.agent && current.getEndTime() == null) {
        return Contexts.asCaptured(Contexts.current());
      }
    }
    return Objects.requireNonNullElse(invocation.retrieval, invocation.context);
  }

  public void calling(ModelCall call) {
    lastCall = call;
  }

  /** Retrievers may run on a pool, and belong under the retrieval span all the same. */
  public void retrieving(@Nullable Context inside) {
    retrieval = inside;
  }

  public void complete(@Nullable Object answer) {
    agent.end(update -> update.output(answer));
    forget();
  }

  public void fail(Throwable error) {
    ModelCall call = lastCall;
    if (call != null) {
      call.fail(error);
    }
    SeenErrors.fail(agent, error);
    forget();
  }

  /** The model says nothing more after a cancellation, so its span is ended here. */
  public void cancel() {
    ModelCall call = lastCall;
    if (call != null) {
      call.cancel();
    }
    agent.end(update -> update.cancelled().output(call == null ? null : call.textSoFar()));
  }

  private void forget() {
    Cleaner.Cleanable registered = abandonment;
    if (registered != null) {
      registered.clean();
    }
  }
}
