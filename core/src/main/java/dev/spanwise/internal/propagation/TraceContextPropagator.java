package dev.spanwise.internal.propagation;

import dev.spanwise.api.internal.activation.Contexts;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads and writes {@code traceparent} and {@code tracestate}. */
public final class TraceContextPropagator implements TextMapPropagator {
  private static final String PARENT = "traceparent";
  private static final String STATE = "tracestate";

  /** Of {@code 00-<trace id>-<span id>-<flags>}. */
  private static final int LENGTH = 55;

  private static final int KNOWN_FLAGS = 0x03;

  /** Set on finding that the API is older than 1.50, whose getters show a header's first value. */
  private static volatile boolean firstValueOnly;

  @Override
  public Collection<String> fields() {
    return List.of(PARENT, STATE);
  }

  @Override
  public <C> void inject(Context context, @Nullable C carrier, TextMapSetter<C> setter) {
    SpanContext ids = context == null ? null : Span.fromContext(context).getSpanContext();
    if (ids == null || setter == null || !ids.isValid()) {
      return;
    }
    int flags = ids.getTraceFlags().asByte() & KNOWN_FLAGS;
    setter.set(carrier, PARENT, "00-" + ids.getTraceId() + "-" + ids.getSpanId() + "-0" + flags);
    if (!ids.getTraceState().isEmpty()) {
      setter.set(carrier, STATE, W3cTraceState.textOf(ids.getTraceState()));
    }
  }

  @Override
  public <C> Context extract(Context context, @Nullable C carrier, TextMapGetter<C> getter) {
    context = context == null ? Context.root() : context;
    if (getter == null) {
      return context;
    }
    String parent = W3cTraceState.withoutPadding(joined(carrier, getter, PARENT));
    if (!isWellFormed(parent)) {
      return context;
    }
    String state = joined(carrier, getter, STATE);
    SpanContext ids =
        SpanContext.createFromRemoteParent(
            parent.substring(3, 35),
            parent.substring(36, 52),
            TraceFlags.fromByte((byte) (Character.digit(parent.charAt(54), 16) & KNOWN_FLAGS)),
            state.isEmpty() ? TraceState.getDefault() : W3cTraceState.parse(state));
    return ids.isValid() ? Contexts.withSpan(context, Span.wrap(ids)) : context;
  }

  private static boolean isWellFormed(String header) {
    if (header.length() < LENGTH || header.startsWith("ff") || header.indexOf(',') >= 0) {
      return false;
    }
    for (int i = 0; i < LENGTH; i++) {
      char c = header.charAt(i);
      boolean isHex = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f');
      if ((i == 2 || i == 35 || i == 52) ? c != '-' : !isHex) {
        return false;
      }
    }
    return header.length() == LENGTH || (!header.startsWith("00") && header.charAt(LENGTH) == '-');
  }

  /** Joins repeated headers with commas, as HTTP does. */
  public static <C> String joined(@Nullable C carrier, TextMapGetter<C> getter, String name) {
    if (!firstValueOnly) {
      try {
        Iterator<String> values = getter.getAll(carrier, name);
        String first = values != null && values.hasNext() ? values.next() : null;
        if (values == null || first == null || !values.hasNext()) {
          return first == null ? "" : first;
        }
        StringJoiner all = new StringJoiner(",").add(first);
        values.forEachRemaining(all::add);
        return all.toString();
      } catch (NoSuchMethodError olderApi) {
        firstValueOnly = true;
      }
    }
    String value = getter.get(carrier, name);
    return value == null ? "" : value;
  }

  @Override
  public String toString() {
    return "TraceContextPropagator";
  }
}
