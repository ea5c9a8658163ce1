package dev.spanwise.lifecycle;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.FlatAttributes;
import org.jspecify.annotations.Nullable;

/** The attribute and metric names that the prefix setting changes. */
final class Keys {
  final String controller;
  final String handler;
  final String description;
  final String label;
  final String id;
  final String route;
  final String eventType;
  final String ignore;
  final String stage;
  final String isError;
  final String duration;

  Keys(String prefix) {
    controller = prefix + ".controller";
    handler = prefix + ".handler";
    description = prefix + ".handler_description";
    label = prefix + ".handler_label";
    id = prefix + ".handler_id";
    route = prefix + ".route";
    eventType = prefix + ".event_type";
    ignore = prefix + ".ignore";
    stage = prefix + ".interceptor.stage";
    isError = prefix + ".is_error";
    duration = prefix + ".event.duration";
  }

  /** Returns the attributes of a handler's own span. */
  Object[] namesOf(Handler named) {
    if (named.controller == null) {
      return FlatAttributes.NONE;
    }
    return named.method == null
        ? new Object[] {controller, named.controller}
        : new Object[] {controller, named.controller, handler, named.method};
  }

  /** Sets the controller attributes on a root span. */
  void describe(Span root, Handler resolved) {
    root.setAttribute(route, resolved.route);
    setIfKnown(root, controller, resolved.controller);
    setIfKnown(root, handler, resolved.method);
    setIfKnown(root, description, resolved.description);
    setIfKnown(root, label, resolved.label);
    setIfKnown(root, id, resolved.id);
  }

  private static void setIfKnown(Span span, String key, @Nullable String value) {
    if (value != null) {
      span.setAttribute(key, value);
    }
  }
}
