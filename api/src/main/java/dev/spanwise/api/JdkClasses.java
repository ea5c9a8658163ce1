package dev.spanwise.api;

/** Tells the JDK's classes, whose behaviour is known, from the application's. */
final class JdkClasses {
  private JdkClasses() {}

  static boolean include(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }
}
