package dev.spanwise.lifecycle;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.lifecycle.internal.conventions.Keys;
import dev.spanwise.lifecycle.internal.handler.Annotations;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * What handles an event or a step: its route, its names and its annotations. It is immutable, and
 * reading annotations is slow, so an adapter makes one for each handler and keeps it.
 */
public final class Handler {
  final String route;
  final String spanName;
  final @Nullable String controller;
  final @Nullable String method;
  final @Nullable String description;
  final @Nullable String label;
  final @Nullable String id;
  final boolean ignoresSpans;
  final boolean ignoresMetric;

  private Handler(
      String route, @Nullable String controller, @Nullable String method, Annotations annotations) {
    this.route = route == null ? "" : route;
    this.spanName = "Handler:" + this.route;
    this.controller = controller;
    this.method = method;
    this.description = annotations.value(HandlerDescription.class, HandlerDescription::value);
    this.label = annotations.value(HandlerLabel.class, HandlerLabel::value);
    this.id = annotations.value(HandlerId.class, HandlerId::value);
    this.ignoresSpans = annotations.find(IgnoreSpans.class) != null;
    this.ignoresMetric = annotations.find(IgnoreMetric.class) != null;
  }

  /**
   * Returns a handler that is known only by its route.
   *
   * @param route a template such as {@code /users/{id}}, or a name such as {@code users list}
   */
  public static Handler of(String route) {
    return new Handler(route, null, null, Annotations.NONE);
  }

  /**
   * Returns the handler that is a method of a controller. Annotations are read from the method, the
   * methods that it overrides, the class and its supertypes, in that order.
   */
  public static Handler of(String route, Class<?> controller, Method method) {
    if (method == null) {
      return of(route, controller);
    }
    Class<?> type = controller == null ? method.getDeclaringClass() : controller;
    return new Handler(route, nameOf(type), method.getName(), Annotations.of(type, method));
  }

  /** Returns the handler that is a whole class, with the annotations of it and its supertypes. */
  public static Handler of(String route, Class<?> controller) {
    return controller == null
        ? of(route)
        : new Handler(route, nameOf(controller), null, Annotations.of(controller, null));
  }

  /** Returns a name that is the same in every run, for lambdas and generated subclasses too. */
  static String nameOf(Class<?> type) {
    String name = type.getSimpleName();
    if (name.isEmpty()) {
      name = type.getName().substring(type.getName().lastIndexOf('.') + 1);
    }
    int generated = name.indexOf("$$");
    return generated > 0 ? name.substring(0, generated) : name;
  }

  @Override
  public String toString() {
    return spanName;
  }

  /** Returns the attributes of this handler's own span. */
  Object[] attributes(Keys keys) {
    if (controller == null) {
      return FlatAttributes.NONE;
    }
    return method == null
        ? new Object[] {keys.controller, controller}
        : new Object[] {keys.controller, controller, keys.handler, method};
  }

  /** Sets the controller attributes on a root span. */
  void describeOn(Span root, Keys keys) {
    root.setAttribute(keys.route, route);
    setIfKnown(root, keys.controller, controller);
    setIfKnown(root, keys.handler, method);
    setIfKnown(root, keys.description, description);
    setIfKnown(root, keys.label, label);
    setIfKnown(root, keys.id, id);
  }

  private static void setIfKnown(Span span, String key, @Nullable String value) {
    if (value != null) {
      span.setAttribute(key, value);
    }
  }
}
