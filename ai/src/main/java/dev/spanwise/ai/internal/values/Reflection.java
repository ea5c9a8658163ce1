package dev.spanwise.ai.internal.values;

import dev.spanwise.api.internal.support.Log;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calls getters of libraries that the application may or may not have. */
public final class Reflection {
  private static final ClassValue<Map<String, Method>> GETTERS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
          Map<String, Method> getters = new HashMap<>();
          addGetters(type, getters);
          return getters;
        }
      };

  private Reflection() {}

  /** Returns whether a class is, extends or implements the one with this name. */
  public static boolean isA(@Nullable Class<?> type, String name) {
    if (type == null) {
      return false;
    }
    for (Class<?> implemented : type.getInterfaces()) {
      if (isA(implemented, name)) {
        return true;
      }
    }
    return type.getName().equals(name) || isA(type.getSuperclass(), name);
  }

  /** Returns a method without parameters that can be called, or null. */
  public static @Nullable Method getter(Class<?> type, String name) {
    return GETTERS.get(type).get(name);
  }

  public static boolean has(Object owner, String getter) {
    return GETTERS.get(owner.getClass()).containsKey(getter);
  }

  public static @Nullable Object call(Object owner, String getter)
      throws ReflectiveOperationException {
    Method method = getter(owner.getClass(), getter);
    if (method == null) {
      throw new NoSuchMethodException(owner.getClass().getName() + "." + getter);
    }
    return method.invoke(owner);
  }

  /** Follows a chain of getters, through {@code Optional}s. Returns null where the chain breaks. */
  public static @Nullable Object find(@Nullable Object owner, String... getters) {
    for (String getter : getters) {
      try {
        owner = owner != null && has(owner, getter) ? call(owner, getter) : null;
      } catch (ReflectiveOperationException fault) {
        Log.SHARED.contained("Calling " + getter + "()", fault);
        return null;
      }
      owner = owner instanceof Optional<?> optional ? optional.orElse(null) : owner;
    }
    return owner;
  }

  /** As {@link #find}, for a number. */
  public static @Nullable Number findNumber(@Nullable Object owner, String... getters) {
    return find(owner, getters) instanceof Number number ? number : null;
  }

  /** A method of a class that cannot be reached is called through a supertype. */
  private static void addGetters(Class<?> type, Map<String, Method> getters) {
    for (Method method : type.getMethods()) {
      if (method.getParameterCount() == 0
          && !getters.containsKey(method.getName())
          && method.trySetAccessible()) {
        getters.put(method.getName(), method);
      }
    }
    for (Class<?> implemented : type.getInterfaces()) {
      addGetters(implemented, getters);
    }
    if (type.getSuperclass() != null) {
      addGetters(type.getSuperclass(), getters);
    }
  }
}
