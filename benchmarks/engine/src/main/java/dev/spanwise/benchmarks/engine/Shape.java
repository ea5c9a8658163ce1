package dev.spanwise.benchmarks.engine;

import static io.opentelemetry.api.common.AttributeKey.stringKey;

import io.opentelemetry.api.common.AttributeKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The spans of one request, which every contender walks in the same way. */
final class Shape {
  final String name;
  final List<AttributeKey<String>> keys = new ArrayList<>();
  final String[] names;
  final String[] values;
  final Shape[] children;

  private Shape(String name, Map<String, String> attributes, Shape... children) {
    this.name = name;
    this.names = attributes.keySet().toArray(String[]::new);
    this.values = attributes.values().toArray(String[]::new);
    this.children = children;
    attributes.keySet().forEach(key -> keys.add(stringKey(key)));
  }

  static Shape named(String name) {
    return switch (name) {
      case "usual" -> request(1);
      case "attributes" -> request(10);
      case "wide" ->
          new Shape("batch", Map.of(), Collections.nCopies(10, request(1)).toArray(Shape[]::new));
      case "deep" -> {
        Shape shape = request(1);
        for (int i = 1; i < 10; i++) {
          shape = request(1, shape);
        }
        yield shape;
      }
      default -> throw new IllegalArgumentException("There is no shape " + name);
    };
  }

  /** The lifecycle's nine spans, with twelve attributes among them, times a factor. */
  private static Shape request(int factor, Shape... innermost) {
    Map<String, String> root =
        Map.of(
            "spanwise.controller", "UserController",
            "spanwise.handler", "getUser",
            "spanwise.handler_description", "Returns one user",
            "spanwise.handler_label", "Get user",
            "spanwise.handler_id", "users.get",
            "spanwise.ignore", "false",
            "spanwise.route", "/users/:id",
            "spanwise.event_type", "HTTP");
    Map<String, String> handler =
        Map.of("spanwise.controller", "UserController", "spanwise.handler", "getUser");
    return new Shape(
        "GET /users/:id",
        times(factor, root),
        interceptors("before", factor, innermost),
        new Shape("Arguments:resolve", Map.of()),
        new Shape("Handler:/users/:id", times(factor, handler)),
        interceptors("after", factor));
  }

  private static Shape interceptors(String stage, int factor, Shape... innermost) {
    return new Shape(
        "Interceptors:" + stage,
        Map.of(),
        new Shape(
            "Interceptor:AuthGuard",
            times(factor, Map.of("spanwise.interceptor.stage", stage)),
            new Shape("Arguments:resolve", Map.of(), innermost)));
  }

  private static Map<String, String> times(int factor, Map<String, String> attributes) {
    Map<String, String> more = new TreeMap<>(attributes);
    for (int i = 1; i < factor; i++) {
      String suffix = "." + i;
      attributes.forEach((key, value) -> more.put(key + suffix, value));
    }
    return more;
  }

  int spans() {
    return 1 + Arrays.stream(children).mapToInt(Shape::spans).sum();
  }
}
