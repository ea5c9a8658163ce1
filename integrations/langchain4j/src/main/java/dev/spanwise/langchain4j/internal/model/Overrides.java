package dev.spanwise.langchain4j.internal.model;

/**
 * Tells whether a model has its own version of a method that LangChain4j's interface implements.
 * Where it has none, a wrapper may take the interface's way, which shows more of the call.
 */
final class Overrides {
  private Overrides() {}

  static boolean has(Object model, String method, Class<?>... parameters) {
    try {
      Class<?> owner = model.getClass().getMethod(method, parameters).getDeclaringClass();
      return !owner.isInterface() || !owner.getName().startsWith("dev.langchain4j.model.");
    } catch (NoSuchMethodException | LinkageError unknown) {
      return true;
    }
  }
}
