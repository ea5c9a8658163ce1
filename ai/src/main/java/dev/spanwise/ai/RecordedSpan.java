package dev.spanwise.ai;

import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.internal.capture.Capture;
import dev.spanwise.ai.internal.policy.HiddenContent;
import dev.spanwise.ai.internal.state.CapturedError;
import dev.spanwise.ai.internal.state.Changes;
import dev.spanwise.ai.internal.state.SpanState;
import dev.spanwise.ai.internal.state.StartOptions;
import dev.spanwise.ai.internal.wire.Wire;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.errors.Withheld;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A sampled typed span. Values are captured before the lock is taken, since that runs the
 * application's getters. Events are queued under it, which keeps them in order.
 */
final class RecordedSpan<T> extends TypedSpan<T> {
  /** The tokens of hidden model calls, which no exported span would otherwise show. */
  private static final TypedKey<Object, TokenCounts> INTERNAL_USAGE =
      TypedKey.sentAs("spanwise.internal_usage.", "internalUsage", TokenCounts.class);

  /** The state of the nearest agent run at or above this span. The run would hold its ancestors. */
  private final @Nullable AtomicReference<SpanState<?>> agent;

  private final boolean hidden;
  private final int hiddenContent;
  private final List<String> contextKeys;
  private final Object lock = new Object();

  private volatile SpanState<T> state; // written under the lock
  private volatile boolean ended; // written under the lock
  private boolean usageGiven; // guarded by lock
  private List<Subscription> toldOfStart = List.of(); // guarded by lock

  RecordedSpan(
      AbstractSpan plain,
      @Nullable RecordedSpan<?> parent,
      SpanState<T> state,
      StartOptions<T> options,
      boolean hidden) {
    super(plain, parent);
    this.hidden = hidden;
    this.state = state;
    this.agent =
        state.type == SpanType.AGENT_RUN
            ? new AtomicReference<>(state)
            : parent == null ? null : parent.agent;
    this.hiddenContent =
        HiddenContent.add(state.traceId, options.hidden)
            | (parent == null ? 0 : parent.hiddenContent);
    List<String> inherited = parent == null ? List.of() : parent.contextKeys;
    this.contextKeys =
        options.contextKeys.size() == 0
            ? inherited
            : Changes.joined(inherited, options.contextKeys.toList());
  }

  @Override
  SpanState<T> state() {
    return state;
  }

  @Override
  public boolean isValid() {
    return true;
  }

  @Override
  boolean isHidden() {
    return hidden;
  }

  void begin(StartOptions<T> options, Capture capture) {
    Changes changes = new Changes(capture, hiddenContent);
    changes.requestContext(options.requestContext, contextKeys);
    changes.given(options.given);
    changes.content(options.input, options.output);
    SpanState<T> first = state.copy();
    RecordedSpan<?> parent = parent();
    first.metadata = parent == null ? Map.of() : parent.state.metadata;
    boolean parentHidden = parent != null && parent.isHidden();
    first.tags =
        capture.labels(
            parent != null && parentHidden && parent.isRootSpan()
                ? Changes.joined(parent.getTags(), options.tags.toList())
                : options.tags.toList());
    changes.applyTo(first);

    if (agent != null && first.type != SpanType.AGENT_RUN) {
      Wire.inherit(plain, first.type.convention(), requireNonNull(agent.get()));
    }
    synchronized (lock) {
      usageGiven = changes.givesUsage();
      publish(first, capture);
      if (first.event) {
        finish();
      } else if (!isHidden()) {
        toldOfStart = Subscription.started(this);
      }
    }
    if (first.event) {
      afterEnd();
    } else if (first.type == SpanType.MODEL_CHUNK) {
      noteFirstChunk();
    }
  }

  @Override
  void change(@Nullable ErrorInfo error, @Nullable Consumer<SpanUpdate<T>> function, boolean end) {
    if (ended) {
      return;
    }
    SpanUpdate<T> update = SpanUpdate.collect(function);
    Capture capture = PublicInsides.capture();
    Changes changes = new Changes(capture, hiddenContent);
    changes.given(update.given);
    changes.content(update.input, update.output);
    Throwable thrown = error == null ? null : error.thrown();
    if (thrown != null && hiddenContent != 0) {
      Withheld.mark(thrown, plain); // it may quote what the span hides
    }
    CapturedError capturedError = error == null ? null : error.captured(capture, plain);
    boolean ends = end && (error == null || !update.keepOpen);

    synchronized (lock) {
      if (ended) {
        return;
      }
      SpanState<T> next = state.copy();
      changes.applyTo(next);
      usageGiven |= changes.givesUsage();
      next.name = update.name == null ? next.name : capture.label(update.name);
      next.cancelled |= update.cancelled;
      if (capturedError != null) {
        next.error = capturedError;
        Wire.fail(plain, capturedError.info(), hidden ? null : thrown);
      }
      if (ends) {
        Instant now = Instant.now();
        next.endTime = now.isBefore(next.startTime) ? next.startTime : now;
      }
      publish(next, capture);
      if (ends) {
        finish();
      } else if (!isHidden()) {
        Subscription.updated(this);
      }
    }
    if (ends) {
      afterEnd();
    }
  }

  private void publish(SpanState<T> next, Capture capture) {
    if (plain.isRecording()) {
      Wire.write(plain, next.type.convention(), state, next, capture);
    }
    state = next;
    if (agent != null && next.type == SpanType.AGENT_RUN) {
      agent.set(next);
    }
  }

  private void finish() {
    ended = true;
    if (!isHidden()) {
      Subscription.ended(this, toldOfStart);
    }
  }

  /**
   * Outside the lock: ending runs the engine's processors, and adding up takes other spans' locks.
   */
  private void afterEnd() {
    SpanState<T> last = state;
    RecordedSpan<?> parent = parent();
    ancestry.noteOutliving();
    if (last.attributes.get(ModelGeneration.USAGE) instanceof TokenCounts usage) {
      countAbove(usage);
    } else if (last.type == SpanType.MODEL_STEP
        && parent != null
        && parent.getType() == SpanType.MODEL_GENERATION
        && last.attributes.get(ModelStep.USAGE) instanceof TokenCounts usage) {
      parent.addUsage(ModelGeneration.USAGE, usage);
    }
    if (!last.event) {
      plain.end();
      return;
    }
    if (last.type == SpanType.MODEL_CHUNK) {
      noteFirstChunk();
    }
    plain.end(last.startTime);
  }

  private void countAbove(TokenCounts usage) {
    for (RecordedSpan<?> above = nearest(); above != null; above = above.nearest()) {
      if (isHidden() && above.getId().equals(ancestry.exportedId)) {
        above.addUsage(INTERNAL_USAGE, usage);
      }
      if (above.getType() == SpanType.AGENT_RUN || above.getType() == SpanType.WORKFLOW_RUN) {
        above.addUsage(AgentRun.USAGE, usage);
      }
    }
  }

  private @Nullable RecordedSpan<?> parent() {
    return (RecordedSpan<?>) ancestry.parent();
  }

  private @Nullable RecordedSpan<?> nearest() {
    return (RecordedSpan<?>) ancestry.nearest();
  }

  private void addUsage(TypedKey<?, TokenCounts> key, TokenCounts more) {
    synchronized (lock) {
      if (!usageGiven || key.equals(INTERNAL_USAGE)) {
        TokenCounts soFar = getAttribute(key);
        derive(key, soFar == null ? more : soFar.plus(more));
      }
    }
  }

  private void noteFirstChunk() {
    RecordedSpan<?> parent = parent();
    RecordedSpan<?> call =
        parent != null && parent.getType() == SpanType.MODEL_STEP ? parent.parent() : parent;
    if (call != null && call.getType() == SpanType.MODEL_GENERATION) {
      synchronized (call.lock) {
        if (call.getAttribute(ModelGeneration.TIME_TO_FIRST_CHUNK) == null) {
          call.derive(
              ModelGeneration.TIME_TO_FIRST_CHUNK,
              Duration.between(call.getStartTime(), getStartTime()));
        }
      }
    }
  }

  /** Sets what follows from the spans below. It shows in the next event, and gives none itself. */
  private void derive(TypedKey<?, ?> key, Object value) {
    if (!ended) {
      SpanState<T> next = state.copy();
      next.attributes = SpanState.merged(next.attributes, Map.of(key, value));
      publish(next, PublicInsides.capture());
    }
  }
}
