package dev.spanwise.api.internal.support;

/** Tells the JDK's classes, whose behaviour is known, from the application's. */
public final class JdkClasses {
  private JdkClasses() {}

  public static boolean include(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }
}
