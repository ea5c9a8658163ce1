package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.internal.redact.Redactor;
import java.util.Arrays;
import java.util.List;

/** Makes a huge span fit, taking from its largest values first and marking each cut. */
public final class Trimmer extends Rewrite {
  static final int OUTLINE_BYTES = 1024;
  private static final int MAX_ROOT_BYTES = 6 * OUTLINE_BYTES;
  private static final int MIN_VALUE_BYTES = 128;

  private final int maxValueBytes;
  private final Redactor redactor;

  private Trimmer(int maxValueBytes, Redactor redactor) {
    this.redactor = redactor;
    this.maxValueBytes = maxValueBytes;
  }

  /** Returns a copy of about {@code maxBytes} at most, or the span itself if it fits. */
  public static SpanRecord fit(SpanRecord span, int maxBytes) {
    SpanRecord trimmed = span;
    for (int cap = maxBytes / 2; Sizes.of(trimmed) > maxBytes; cap /= 2) {
      if (cap < MIN_VALUE_BYTES) {
        return bare(trimmed, maxBytes);
      }
      trimmed = new Trimmer(cap, redactorOf(span)).apply(span);
    }
    return trimmed;
  }

  /** Every span holds its trace's root, so a large one that has ended gives way to an outline. */
  public static void releaseRoot(SpanRecord ended) {
    if (ended.bytes > MAX_ROOT_BYTES && ended.isLocalRoot()) {
      SpanRecord outline = bare(ended, 2 * OUTLINE_BYTES);
      outline.name = redactorOf(ended).cut("", outline.name, OUTLINE_BYTES);
      outline.details = null;
      ended.trace.root = outline;
    }
  }

  private static Redactor redactorOf(SpanRecord span) {
    return span.trace.owner.limits.redactor();
  }

  /** For a span whose size lies in its keys, or in the number of its parts. */
  private static SpanRecord bare(SpanRecord span, int maxBytes) {
    SpanRecord bare = span.copy();
    Details details = bare.details();
    details.droppedEvents += details.events.size();
    details.droppedLinks += details.links.size();
    details.events = List.of();
    details.links = List.of();
    Object[] kept = new Object[bare.attributes.length];
    int used = 0;
    long room = maxBytes / 2;
    for (int slot = 0; slot < kept.length; slot += 2) {
      long size = Sizes.ofValue(bare.attributes[slot]) + Sizes.ofValue(bare.attributes[slot + 1]);
      if (size > room) {
        details.droppedAttributes++;
      } else {
        room -= size;
        kept[used++] = bare.attributes[slot];
        kept[used++] = bare.attributes[slot + 1];
      }
    }
    bare.attributes = Arrays.copyOf(kept, used);
    bare.bytes = Sizes.of(bare);
    return bare;
  }

  @Override
  protected Object attribute(String key, Object value) {
    if (value instanceof String text) {
      return cut(key, text);
    }
    return Sizes.ofValue(value) <= maxValueBytes ? value : AttributeValues.CUT;
  }

  @Override
  protected String text(String text) {
    return cut(Redactor.MESSAGE_KEY, text);
  }

  private String cut(String key, String text) {
    int length = maxValueBytes / 2;
    return text.length() <= length ? text : redactor.cut(key, text, length) + AttributeValues.CUT;
  }
}
