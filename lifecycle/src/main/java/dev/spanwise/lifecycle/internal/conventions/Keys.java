package dev.spanwise.lifecycle.internal.conventions;

/** The attribute and metric names that the prefix setting changes. */
public final class Keys {
  public final String controller;
  public final String handler;
  public final String description;
  public final String label;
  public final String id;
  public final String route;
  public final String eventType;
  public final String ignore;
  public final String stage;
  public final String isError;
  public final String duration;

  public Keys(String prefix) {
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
