package dev.spanwise.ai.internal.state;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedKey;
import dev.spanwise.ai.internal.capture.Content;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A typed span's data. It is changed only before it is published, so a snapshot copies nothing. */
public final class SpanState<T> {
  private static final int OVERHEAD_BYTES = 400;

  public final SpanType<T> type;
  public final String id;
  public final String traceId;
  public final Instant startTime;
  public String name;
  public @Nullable Instant endTime;
  public @Nullable String externalParentId;

  /** Values are immutable, or {@link Content}. */
  public Map<TypedKey<?, ?>, Object> attributes = Map.of();

  /** Values are scalars, or {@link Content}. */
  public Map<String, Object> metadata = Map.of();

  public List<String> tags = List.of();
  public @Nullable Content input;
  public @Nullable Content output;
  public @Nullable Content requestContext;
  public @Nullable CapturedError error;
  public boolean event;
  public boolean internal;
  public boolean cancelled;

  public SpanState(SpanType<T> type, String name, String id, String traceId, Instant startTime) {
    this.type = type;
    this.name = name;
    this.id = id;
    this.traceId = traceId;
    this.startTime = startTime;
  }

  public SpanState<T> copy() {
    SpanState<T> copy = new SpanState<>(type, name, id, traceId, startTime);
    copy.endTime = endTime;
    copy.externalParentId = externalParentId;
    copy.attributes = attributes;
    copy.metadata = metadata;
    copy.tags = tags;
    copy.input = input;
    copy.output = output;
    copy.requestContext = requestContext;
    copy.error = error;
    copy.event = event;
    copy.internal = internal;
    copy.cancelled = cancelled;
    return copy;
  }

  /** Returns the base with the changes laid over it, where null removes. Neither is changed. */
  public static <K> Map<K, Object> merged(Map<K, Object> base, Map<K, @Nullable Object> changes) {
    if (changes.isEmpty()) {
      return base;
    }
    Map<K, Object> merged = new LinkedHashMap<>(base);
    changes.forEach(
        (key, value) -> {
          if (value == null) {
            merged.remove(key);
          } else {
            merged.put(key, value);
          }
        });
    return merged;
  }

  /** Returns about how much memory a snapshot keeps alive. */
  public long sizeInBytes() {
    long size =
        OVERHEAD_BYTES + sizeOf(input) + sizeOf(output) + sizeOf(requestContext) + sizeOf(tags);
    if (error != null) {
      size +=
          sizeOf(error.info().getMessage())
              + sizeOf(error.info().getStack())
              + sizeOf(error.details());
    }
    return size + sizeOf(attributes.values()) + sizeOf(metadata.values());
  }

  private static long sizeOf(@Nullable Object value) {
    if (value instanceof Content content) {
      return sizeOf(content.json);
    } else if (value instanceof String text) {
      return 64 + 2L * text.length();
    } else if (value instanceof Collection<?> values) {
      long size = 0;
      for (Object item : values) {
        size += sizeOf(item);
      }
      return size;
    }
    return value == null ? 0 : 64;
  }
}
