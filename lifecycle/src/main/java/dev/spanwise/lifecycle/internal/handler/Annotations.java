package dev.spanwise.lifecycle.internal.handler;

import dev.spanwise.api.internal.support.Log;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The annotations that apply to a handler, nearest first, those within composed ones included. */
public final class Annotations {
  public static final Annotations NONE = new Annotations(List.of());

  private final List<AnnotatedElement> places;

  private Annotations(List<AnnotatedElement> places) {
    this.places = places;
  }

  public static Annotations of(Class<?> controller, @Nullable Method method) {
    Set<Class<?>> types = new LinkedHashSet<>();
    addWithSupertypes(controller, types);
    List<AnnotatedElement> places = new ArrayList<>();
    if (method != null) {
      places.add(method);
      types.forEach(type -> addOverridden(method, type, places));
    }
    places.addAll(types);
    return new Annotations(places);
  }

  private static void addWithSupertypes(@Nullable Class<?> type, Set<Class<?>> types) {
    if (type != null && type != Object.class && types.add(type)) {
      addWithSupertypes(type.getSuperclass(), types);
      for (Class<?> implemented : type.getInterfaces()) {
        addWithSupertypes(implemented, types);
      }
    }
  }

  private static void addOverridden(Method method, Class<?> type, List<AnnotatedElement> places) {
    try {
      for (Method declared : type.getDeclaredMethods()) {
        if (overrides(method, declared)) {
          places.add(declared);
        }
      }
    } catch (LinkageError missingClass) {
      Log.SHARED.contained("Reading the annotations of a handler", missingClass);
    }
  }

  private static boolean overrides(Method method, Method declared) {
    if (!declared.getName().equals(method.getName())
        || declared.getParameterCount() != method.getParameterCount()) {
      return false;
    }
    for (int i = 0; i < method.getParameterCount(); i++) {
      Class<?> own = method.getParameterTypes()[i];
      Class<?> inherited = declared.getParameterTypes()[i];
      boolean generic = declared.getGenericParameterTypes()[i] != inherited;
      if (generic ? !inherited.isAssignableFrom(own) : inherited != own) {
        return false;
      }
    }
    return true;
  }

  public <A extends Annotation> @Nullable A find(Class<A> type) {
    for (AnnotatedElement place : places) {
      A found = place.getDeclaredAnnotation(type);
      for (Annotation composed : place.getDeclaredAnnotations()) {
        found = found == null ? composed.annotationType().getDeclaredAnnotation(type) : found;
      }
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  public <A extends Annotation> @Nullable String value(Class<A> type, Function<A, String> value) {
    A found = find(type);
    return found == null ? null : value.apply(found);
  }
}
