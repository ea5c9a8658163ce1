package dev.spanwise.ai;

import dev.spanwise.ai.internal.policy.HiddenContent;
import dev.spanwise.ai.internal.state.Given;
import dev.spanwise.ai.internal.state.StartOptions;
import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Times;
import io.opentelemetry.context.Context;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to start a typed span. Get them from {@link SpanType#named}.
 *
 * <p>Options are immutable: each method returns a changed copy. They only refer to the values they
 * are given, which are captured when a span starts, and only if it is sampled.
 *
 * @param <T> the span type's class
 */
public final class TypedSpanOptions<T> {
  final StartOptions<T> fields;

  TypedSpanOptions(SpanType<T> type, @Nullable String name) {
    this(new StartOptions<>(type, name == null ? "" : name));
  }

  private TypedSpanOptions(StartOptions<T> fields) {
    this.fields = fields;
  }

  /** Sets the input: text, a record, a bean, a collection, a JSON tree or any other object. */
  public TypedSpanOptions<T> input(@Nullable Object input) {
    return with(changed -> changed.input = input);
  }

  /** Sets the output from the start, as an event span needs. */
  public TypedSpanOptions<T> output(@Nullable Object output) {
    return with(changed -> changed.output = output);
  }

  /** Adds an attribute of this span's type. A null value is ignored. */
  public <V> TypedSpanOptions<T> attribute(TypedKey<? super T, V> key, @Nullable V value) {
    return with(changed -> changed.given = Given.attribute(changed.given, key, value));
  }

  /** Adds an entry of metadata, which typed spans below inherit. Null removes an inherited one. */
  public TypedSpanOptions<T> metadata(String key, @Nullable Object value) {
    return with(changed -> changed.given = Given.metadata(changed.given, key, value));
  }

  /** Adds an entry of metadata for each member of a map, record, bean or JSON object. */
  public TypedSpanOptions<T> metadata(@Nullable Object members) {
    return with(changed -> changed.given = Given.allMetadata(changed.given, members));
  }

  /** Sets a map, record or bean that describes the request. The span keeps a snapshot of it. */
  public TypedSpanOptions<T> requestContext(@Nullable Object requestContext) {
    return with(changed -> changed.requestContext = requestContext);
  }

  /**
   * Names values of a request context, such as {@code userId} or {@code org.plan}, that are copied
   * into the metadata, by this span and by each span below it that is given a request context.
   */
  public TypedSpanOptions<T> requestContextKeys(String... paths) {
    return with(changed -> changed.contextKeys = changed.contextKeys.plusAll(paths));
  }

  /** Adds labels to find the trace by. They belong on the root, and are not inherited. */
  public TypedSpanOptions<T> tags(String... tags) {
    return with(changed -> changed.tags = changed.tags.plusAll(tags));
  }

  /**
   * Records no input on this span, nor on any that starts later in this process's part of the
   * trace.
   */
  public TypedSpanOptions<T> hideInput() {
    return with(changed -> changed.hidden |= HiddenContent.INPUT);
  }

  /** As {@link #hideInput()}, for output. */
  public TypedSpanOptions<T> hideOutput() {
    return with(changed -> changed.hidden |= HiddenContent.OUTPUT);
  }

  /**
   * Marks the span as a framework's own business. It is not exported and gives no events, and its
   * children go to the nearest visible span, unless {@code SPANWISE_AI_INTERNAL_SPANS} is on. One
   * with no parent in this process is exported all the same, so that its children have a root.
   */
  public TypedSpanOptions<T> internal() {
    return with(changed -> changed.internal = true);
  }

  /** Sets a plain parent in place of the active span. Null starts a new trace. */
  public TypedSpanOptions<T> parentSpan(io.opentelemetry.api.trace.@Nullable Span parent) {
    return with(
        changed ->
            changed.parentSpan =
                parent == null ? io.opentelemetry.api.trace.Span.getInvalid() : parent);
  }

  /** Starts a new trace, whatever span is active. */
  public TypedSpanOptions<T> noParent() {
    return parentSpan(null);
  }

  /** Takes the parent and the baggage from a context, in place of the current one. */
  public TypedSpanOptions<T> parentContext(@Nullable Context context) {
    return with(
        changed ->
            changed.parentContext =
                context == null ? Context.root() : Contexts.asCaptured(context));
  }

  /** Leaves the active span as it is, so that later spans are siblings of this one. */
  public TypedSpanOptions<T> inactive() {
    return with(changed -> changed.active = false);
  }

  /** Adds a link that the sampler can see. */
  public TypedSpanOptions<T> link(SpanLink link) {
    return with(changed -> changed.links = changed.links.plus(link));
  }

  /** Sets the start time, which is the moment of starting by default. */
  public TypedSpanOptions<T> startTime(Instant time) {
    return with(changed -> changed.startTime = Times.epochNanos(time) == 0 ? null : time);
  }

  private TypedSpanOptions<T> with(Consumer<StartOptions<T>> change) {
    StartOptions<T> copy = fields.copy();
    change.accept(copy);
    return new TypedSpanOptions<>(copy);
  }
}
