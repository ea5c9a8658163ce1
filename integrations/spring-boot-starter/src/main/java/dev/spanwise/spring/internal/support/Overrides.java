package dev.spanwise.spring.internal.support;

import java.lang.reflect.Method;
import java.util.List;
import org.springframework.util.ReflectionUtils;

/** Finds out whether an application's subclass would meet what we put into a class of Spring's. */
public final class Overrides {
  private Overrides() {}

  /** Returns whether a class that is not Spring's declares one of the methods. */
  public static boolean anyOf(Object bean, String... methods) {
    List<String> names = List.of(methods);
    for (Method method : ReflectionUtils.getAllDeclaredMethods(bean.getClass())) {
      if (names.contains(method.getName())
          && !method.getDeclaringClass().getName().startsWith("org.springframework.")) {
        return true;
      }
    }
    return false;
  }
}
