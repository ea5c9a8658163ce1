package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import io.opentelemetry.api.trace.TraceState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Estimates, from above, the heap that a span keeps alive. Nothing tells a constant from a string
 * that only this span holds, or Latin-1 from UTF-16, so every string counts in full, at two bytes a
 * character.
 */
public final class Sizes {
  private static final int RECORD = 96;
  private static final int STRING = 48;
  private static final int BOX = 24;
  private static final int ARRAY = 16;

  /** A reference, and the room that a growing list keeps spare. */
  private static final int SLOT = 6;

  private static final int LIST = 112;
  private static final int MAP = 176;
  private static final int MAP_ENTRY = 56;

  /** With the text of its two ids. */
  private static final int SPAN_CONTEXT = 160;

  private Sizes() {}

  public static int of(SpanRecord span) {
    long size = RECORD + span.scope.unsharedBytes + ofText(span.name);
    size += ofAttributes(span.attributes);
    if (span.details != null) {
      size += ofDetails(span.details);
    }
    return clamp(size);
  }

  /** Returns what a queued span keeps alive beyond itself, counted once for each local trace. */
  public static int ofTrace(SpanRecord span) {
    LocalTrace trace = span.trace;
    if (!trace.claimSize()) {
      return 0;
    }
    // With its id as text, and its entry in the directory.
    long size = 2L * RECORD + trace.attachmentBytes;
    if (trace.parent.isValid()) {
      size += SPAN_CONTEXT + ofState(trace.traceState);
    }
    Object[] shared = trace.sharedAttributes();
    size += ofAttributes(shared == null ? FlatAttributes.NONE : shared);
    SpanRecord root = trace.root;
    if (root != null && root.spanId != span.spanId) {
      size += root.bytes > 0 ? root.bytes : Trimmer.OUTLINE_BYTES;
    }
    return clamp(size);
  }

  public static long ofScope(TracerScope scope) {
    return RECORD + ofText(scope.name()) + ofText(scope.version()) + ofText(scope.schemaUrl());
  }

  /** Leaves room to add two of them. */
  private static int clamp(long size) {
    return (int) Math.min(size, Integer.MAX_VALUE / 2);
  }

  private static long ofDetails(Details details) {
    long size = RECORD + ofText(details.statusDescription);
    size += ofState(details.traceState) + ofState(details.parentTraceState);
    size += details.keyIndex == null ? 0 : BOX + ARRAY + 4L * details.keyIndex.length();
    for (SpanEvent event : details.events) {
      size += RECORD + ofText(event.name) + ofAttributes(event.attributes) + event.extraBytes();
    }
    for (LinkRecord link : details.links) {
      size += RECORD + SPAN_CONTEXT + ofState(link.target.getTraceState());
      size += ofAttributes(link.attributes);
    }
    return size;
  }

  private static long ofState(@Nullable TraceState state) {
    return state == null || state.isEmpty() ? 0 : ofNested(state.asMap());
  }

  private static long ofAttributes(Object[] attributes) {
    long size = attributes.length == 0 ? 0 : ARRAY + 4L * attributes.length;
    for (int slot = 0; slot < attributes.length && attributes[slot] != null; slot += 2) {
      size += ofText((String) attributes[slot]) + ofValue(attributes[slot + 1]);
    }
    return size;
  }

  private static long ofText(@Nullable String text) {
    return text == null ? 0 : STRING + 2L * text.length();
  }

  static long ofValue(Object value) {
    if (value instanceof String text) {
      return ofText(text);
    }
    return value instanceof Number || value instanceof Boolean ? BOX : ofNested(value);
  }

  private static long ofNested(Object value) {
    long size = BOX;
    if (value instanceof byte[] bytes) {
      size += bytes.length;
    } else if (value instanceof List<?> list) {
      size = LIST;
      for (Object item : list) {
        size += SLOT + ofValue(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      size = MAP;
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        size += MAP_ENTRY + ofValue(entry.getKey()) + ofValue(entry.getValue());
      }
    }
    return size;
  }
}
