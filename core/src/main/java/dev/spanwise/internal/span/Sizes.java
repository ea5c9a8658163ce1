package dev.spanwise.internal.span;

import java.util.List;
import java.util.Map;

/**
 * Estimates the heap that a span holds. A character of a value counts two bytes, the most it can
 * take; one of a name or key counts one, since those are nearly always shared constants.
 */
public final class Sizes {
  private static final int RECORD = 96;
  private static final int OBJECT = 24;
  private static final int SLOT = 4;
  private static final int MAX_STATE_MEMBER = 600;
  private static final int MAP_ENTRY = 64;

  private Sizes() {}

  public static int of(SpanRecord span) {
    long size = RECORD + span.name.length() + ofAttributes(span.attributes);
    if (span.details != null) {
      size += ofDetails(span.details);
    }
    return (int) Math.min(size, Integer.MAX_VALUE);
  }

  /** Returns what a queued span keeps alive beyond itself, counted once for each local trace. */
  public static int ofTrace(SpanRecord span) {
    LocalTrace trace = span.trace;
    if (!trace.claimSize()) {
      return 0;
    }
    int size = RECORD + trace.attachmentBytes + (span.isLocalRoot() ? 0 : Trimmer.OUTLINE_BYTES);
    if (trace.parent.isValid()) {
      size += 2 * RECORD + trace.traceState.size() * MAX_STATE_MEMBER;
    }
    return size;
  }

  private static long ofDetails(Details details) {
    long size = RECORD + ofValue(details.statusDescription);
    for (SpanEvent event : details.events) {
      size += RECORD + event.name.length() + ofAttributes(event.attributes) + event.extraBytes();
    }
    for (LinkRecord link : details.links) {
      size += 2 * RECORD + ofAttributes(link.attributes);
    }
    return size;
  }

  private static long ofAttributes(Object[] attributes) {
    long size = (long) SLOT * attributes.length;
    for (int slot = 0; slot < attributes.length && attributes[slot] != null; slot += 2) {
      size += ((String) attributes[slot]).length() + ofValue(attributes[slot + 1]);
    }
    return size;
  }

  static long ofValue(Object value) {
    if (value instanceof String text) {
      return OBJECT + 2L * text.length();
    }
    return value instanceof Number || value instanceof Boolean ? OBJECT : ofNested(value);
  }

  private static long ofNested(Object value) {
    long size = OBJECT;
    if (value instanceof byte[] bytes) {
      size += bytes.length;
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        size += SLOT + ofValue(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        size += MAP_ENTRY + ofValue(entry.getKey()) + ofValue(entry.getValue());
      }
    }
    return size;
  }
}
