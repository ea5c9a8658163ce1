package dev.spanwise.ai;

import dev.spanwise.ai.internal.capture.Content;
import dev.spanwise.ai.internal.state.CapturedError;
import dev.spanwise.ai.internal.state.SpanState;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a typed span and a snapshot of one have in common.
 *
 * <p>Content comes back as it was captured: redacted, cut to the limits, and made of unmodifiable
 * maps and lists, strings, {@code Long}s, {@code Double}s, booleans and nulls.
 *
 * @param <T> the span type's class
 */
public abstract sealed class BaseSpan<T> permits TypedSpan, ExportedSpan {
  BaseSpan() {}

  abstract SpanState<T> state();

  /** Returns the span's id, 16 hex digits, or {@code no-op}. */
  public final String getId() {
    return state().id;
  }

  /** Returns the trace's id, 32 hex digits, or {@code no-op-trace}. */
  public final String getTraceId() {
    return state().traceId;
  }

  /** Returns the name as it was given, without the conventions' verb. */
  public final String getName() {
    return state().name;
  }

  /** Returns the type. */
  public final SpanType<T> getType() {
    return state().type;
  }

  /** Returns when the span started. */
  public final Instant getStartTime() {
    return state().startTime;
  }

  /** Returns when the span ended. An open span, an event span and a no-op span have no end. */
  public final @Nullable Instant getEndTime() {
    return state().endTime;
  }

  /** Returns the attributes by {@linkplain TypedKey#getName() name}. */
  public final Map<String, Object> getAttributes() {
    Map<String, Object> byName = new LinkedHashMap<>();
    state().attributes.forEach((key, value) -> byName.put(key.getName(), Content.valueOf(value)));
    return Collections.unmodifiableMap(byName);
  }

  /** Returns one attribute, or null if it is not set or a mask has taken a number's place. */
  @SuppressWarnings("unchecked") // checked against the key's class
  public final <V> @Nullable V getAttribute(TypedKey<?, V> key) {
    if (key == null) {
      return null;
    }
    Object value = Content.valueOf(state().attributes.get(key));
    return key.valueClass().isInstance(value) ? (V) value : null;
  }

  /** Returns the span's own metadata laid over what it inherited. */
  public final Map<String, Object> getMetadata() {
    Map<String, Object> metadata = new LinkedHashMap<>();
    state().metadata.forEach((key, value) -> metadata.put(key, Content.valueOf(value)));
    return Collections.unmodifiableMap(metadata);
  }

  /** Returns the input. */
  public final @Nullable Object getInput() {
    return Content.valueOf(state().input);
  }

  /** Returns the output. */
  public final @Nullable Object getOutput() {
    return Content.valueOf(state().output);
  }

  /** Returns the last error that was recorded. */
  public final @Nullable ErrorInfo getErrorInfo() {
    CapturedError error = state().error;
    return error == null ? null : error.info();
  }

  /** Returns the request context as it was when the span started. It is not inherited. */
  @SuppressWarnings("unchecked") // a JSON object
  public final Map<String, Object> getRequestContext() {
    return Content.valueOf(state().requestContext) instanceof Map<?, ?> members
        ? (Map<String, Object>) members
        : Map.of();
  }

  /** Returns the tags. */
  public final List<String> getTags() {
    return state().tags;
  }

  /** Returns whether the span is a moment, with no duration. */
  public final boolean isEvent() {
    return state().event;
  }

  /** Returns whether the span was started as {@linkplain TypedSpanOptions#internal() internal}. */
  public final boolean isInternal() {
    return state().internal;
  }

  /** Returns whether the work was {@linkplain SpanUpdate#cancelled() cancelled}. */
  public final boolean isCancelled() {
    return state().cancelled;
  }

  /** Returns whether no exported typed span is above this one. A plain span may be. */
  public abstract boolean isRootSpan();

  /** Returns the id of the nearest typed span above this one that is not internal. */
  public abstract @Nullable String getParentSpanId();

  /** Returns the id of the span's parent if that is a plain span, such as a request handler's. */
  public final @Nullable String getExternalParentSpanId() {
    return state().externalParentId;
  }

  @Override
  public final String toString() {
    return getType() + " " + getName() + " (" + getId() + ")";
  }
}
