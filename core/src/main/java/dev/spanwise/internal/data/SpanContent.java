package dev.spanwise.internal.data;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.FlatAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The attributes, links and events of a span or its builder, held to limits. Not thread-safe. */
public class SpanContent {
  private static final int MAX_SCANNED_SLOTS = 32;

  /**
   * In the form of {@link FlatAttributes}. An array with no unused slot may be shared with other
   * spans, and so is never written to.
   */
  public Object[] attributes = FlatAttributes.NONE;

  public @Nullable Details details;

  public SpanContent() {}

  public final List<SpanEvent> events() {
    return details == null ? List.of() : details.events;
  }

  public final List<LinkRecord> links() {
    return details == null ? List.of() : details.links;
  }

  public final int droppedAttributes() {
    return details == null ? 0 : details.droppedAttributes;
  }

  public final int droppedEvents() {
    return details == null ? 0 : details.droppedEvents;
  }

  public final int droppedLinks() {
    return details == null ? 0 : details.droppedLinks;
  }

  /** Returns false if there are surely no events, links, dropped counts or status description. */
  public final boolean hasDetails() {
    return details != null;
  }

  /** Returns whether a limit on counts, lengths or nesting cost this span anything. */
  public final boolean metALimit() {
    return details != null
        && (details.hasCutValue
            || (details.droppedAttributes | details.droppedEvents | details.droppedLinks) != 0);
  }

  public final Details details() {
    if (details == null) {
      details = new Details();
    }
    return details;
  }

  public final int slotOf(String key) {
    if (attributes.length <= MAX_SCANNED_SLOTS) {
      return FlatAttributes.indexOf(attributes, key);
    }
    KeyIndex index = details().keyIndex;
    if (index == null || !index.covers(attributes)) {
      index = new KeyIndex(attributes);
      details().keyIndex = index;
    }
    return index.indexOf(attributes, key);
  }

  /** Stores a value from {@link AttributeValues}. */
  public final void put(String key, Object value, Limits limits) {
    int slot = slotOf(key);
    boolean isNew = slot < 0;
    if (isNew) {
      slot = ~slot;
      if (slot / 2 >= limits.attributes()) {
        details().droppedAttributes++;
        return;
      }
    }
    Object kept = limits.cut(key, value);
    if (kept != value || AttributeValues.wasCut(value)) {
      details().hasCutValue = true;
    }
    int length = attributes.length;
    if (length == 0) {
      attributes = new Object[4];
    } else if (attributes[length - 2] != null) {
      attributes = Arrays.copyOf(attributes, Math.max(16, 2 * length));
    } else if (isNew && length > MAX_SCANNED_SLOTS) {
      requireNonNull(details().keyIndex).appended(key);
    }
    attributes[slot] = key;
    attributes[slot + 1] = kept;
  }

  public final void putAll(Object[] more, Limits limits) {
    for (int slot = 0; slot < more.length && more[slot] != null; slot += 2) {
      put((String) more[slot], more[slot + 1], limits);
    }
  }

  public final void remove(String key) {
    attributes = FlatAttributes.with(attributes, key, null);
    if (details != null) {
      details.keyIndex = null;
    }
  }

  public final void add(SpanEvent event, Limits limits) {
    Details all = details();
    if (all.events.size() >= limits.events()) {
      all.droppedEvents++;
      return;
    }
    all.events = all.events.isEmpty() ? new ArrayList<>(2) : all.events;
    all.events.add(event);
  }

  public final void addEvent(String name, long epochNanos, Object[] given, Limits limits) {
    Object[] kept = limits.apply(given, limits.attributesPerEvent());
    details().hasCutValue |= kept != given;
    add(new SpanEvent(name, epochNanos, kept, (given.length - kept.length) / 2), limits);
  }

  public final void add(LinkRecord link, Limits limits) {
    Details all = details();
    if (all.links.size() >= limits.links()) {
      all.droppedLinks++;
      return;
    }
    Object[] kept = limits.apply(link.attributes, limits.attributesPerLink());
    all.hasCutValue |= kept != link.attributes;
    all.links = all.links.isEmpty() ? new ArrayList<>(2) : all.links;
    all.links.add(new LinkRecord(link.target, kept, (link.attributes.length - kept.length) / 2));
  }
}
