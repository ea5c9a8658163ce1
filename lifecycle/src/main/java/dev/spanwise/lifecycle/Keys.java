package dev.spanwise.lifecycle;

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
}
