package dev.spanwise.internal.data;

/** Changes the text and values of a span in a copy, and copies only if something changes. */
public abstract class Rewrite {
  protected Rewrite() {}

  /** Returns the same object to leave the value alone. */
  protected abstract Object attribute(String key, Object value);

  /** For names and the status description. Returns the same object to leave the text alone. */
  protected abstract String text(String text);

  @SuppressWarnings("ReferenceEquality")
  public final SpanRecord apply(SpanRecord span) {
    String name = text(span.name);
    Object[] attributes = apply(span.attributes);
    Details details = span.details == null ? null : apply(span.details);
    if (name == span.name && attributes == span.attributes && details == span.details) {
      return span;
    }
    SpanRecord copy = span.copy();
    copy.name = name;
    copy.attributes = attributes;
    copy.details = details;
    copy.bytes = Sizes.of(copy);
    return copy;
  }

  public final Object[] apply(Object[] attributes) {
    Object[] result = attributes;
    for (int slot = 0; slot < attributes.length && attributes[slot] != null; slot += 2) {
      Object value = attribute((String) attributes[slot], attributes[slot + 1]);
      if (value != attributes[slot + 1]) {
        result = result == attributes ? attributes.clone() : result;
        result[slot + 1] = value;
      }
    }
    return result;
  }

  @SuppressWarnings("ReferenceEquality")
  private Details apply(Details details) {
    Details copy = details.copy();
    copy.statusDescription = text(details.statusDescription);
    boolean changed = copy.statusDescription != details.statusDescription;
    for (int i = 0; i < copy.events.size(); i++) {
      SpanEvent event = copy.events.get(i);
      String name = text(event.name);
      Object[] attributes = apply(event.attributes);
      if (name != event.name || attributes != event.attributes) {
        copy.events.set(i, new SpanEvent(event, name, attributes));
        changed = true;
      }
    }
    for (int i = 0; i < copy.links.size(); i++) {
      LinkRecord link = copy.links.get(i);
      Object[] attributes = apply(link.attributes);
      if (attributes != link.attributes) {
        copy.links.set(i, new LinkRecord(link.target, attributes, link.droppedAttributes));
        changed = true;
      }
    }
    return changed ? copy : details;
  }
}
