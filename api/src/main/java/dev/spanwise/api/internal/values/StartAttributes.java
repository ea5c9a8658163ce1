package dev.spanwise.api.internal.values;

import dev.spanwise.api.SpanOptions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of {@link SpanOptions}. A few are copied at each change, which is fastest. Further
 * changes are put off until they are as many as the attributes, which keeps the cost linear.
 */
public final class StartAttributes {
  public static final StartAttributes NONE =
      new StartAttributes(FlatAttributes.NONE, Chain.empty());

  private static final int MAX_COPIED = 16;

  private record Change(String key, @Nullable Object value) {}

  private final Object[] settled;
  private final Chain<Change> pending;
  private volatile Object @Nullable [] merged;

  private StartAttributes(Object[] settled, Chain<Change> pending) {
    this.settled = settled;
    this.pending = pending;
  }

  /** Sets a value that has been copied, or removes the key for null. */
  public StartAttributes with(@Nullable String key, @Nullable Object value) {
    if (key == null || key.isEmpty()) {
      return this;
    } else if (settled.length < 2 * MAX_COPIED) {
      return new StartAttributes(FlatAttributes.with(settled, key, value), pending);
    }
    StartAttributes changed = new StartAttributes(settled, pending.plus(new Change(key, value)));
    return 2 * pending.size() < settled.length
        ? changed
        : new StartAttributes(changed.flat(), Chain.empty());
  }

  /** Returns {@link FlatAttributes} that must not be changed. */
  public Object[] flat() {
    Object[] flat = pending.size() == 0 ? settled : merged;
    if (flat == null) {
      Map<String, Object> byKey = new LinkedHashMap<>();
      for (int slot = 0; slot < settled.length; slot += 2) {
        byKey.put((String) settled[slot], settled[slot + 1]);
      }
      for (Change change : pending.toList()) {
        byKey.compute(change.key, (key, earlier) -> change.value);
      }
      flat = FlatAttributes.of(byKey);
      merged = flat;
    }
    return flat;
  }
}
