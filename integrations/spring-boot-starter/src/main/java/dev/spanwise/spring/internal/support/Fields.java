package dev.spanwise.spring.internal.support;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Reaches the few private fields of Spring that have no accessor. Should a release rename one,
 * tracing loses a detail and says so, and the application runs on.
 */
public final class Fields {
  private Fields() {}

  /** For a caller that can do nothing without the field, and contains the failure. */
  public static Field require(Class<?> type, String name) {
    Field field = requireNonNull(ReflectionUtils.findField(type, name), name);
    field.setAccessible(true);
    return field;
  }

  public static @Nullable Field find(Class<?> type, String name) {
    try {
      return require(type, name);
    } catch (RuntimeException unreachable) {
      Log.SHARED.contained("Reaching the field " + name + " of " + type.getName(), unreachable);
      return null;
    }
  }

  public static @Nullable Object read(Object owner, String name) {
    Field field = find(owner.getClass(), name);
    return field == null ? null : ReflectionUtils.getField(field, owner);
  }

  public static void write(Object owner, String name, Object value) {
    Field field = find(owner.getClass(), name);
    try {
      if (field != null) {
        field.set(owner, value);
      }
    } catch (IllegalAccessException | RuntimeException refused) {
      Log.SHARED.contained("Setting the field " + name + " of " + owner.getClass(), refused);
    }
  }
}
