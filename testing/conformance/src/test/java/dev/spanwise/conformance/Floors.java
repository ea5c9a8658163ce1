package dev.spanwise.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The internal packages of one module, from the top down. Each may use only those on lower floors,
 * and the module's public package, whose types the others implement and take.
 *
 * @param base what the internal packages' names start with, and itself the room {@code .}
 * @param floors on each, the rooms that do not use each other, parted by commas
 */
record Floors(String base, List<String> floors) {
  static final List<Floors> ALL =
      List.of(
          of(
              "dev.spanwise.api",
              "executors, futures, source",
              "activation",
              "errors",
              "values",
              "support"),
          of(
              "dev.spanwise",
              "config",
              "console, export, otlp",
              "http, propagation, sink, span",
              "sampling",
              "data",
              "redact",
              "redact.readers",
              "redact.scan",
              "redact.names, support"),
          of("dev.spanwise.ai", "adapter, events, wire", "state", "capture", "policy", "values"),
          of("dev.spanwise.lifecycle", "event, handler", "conventions"),
          of(
              "dev.spanwise.sentry",
              ".",
              "errors",
              "headers, transport",
              "exceptions, spans",
              "options",
              "json"),
          of("dev.spanwise.testkit", "."),
          of("dev.spanwise.langchain4j", "service", "model", "support"),
          of("dev.spanwise.picocli", "."),
          of(
              "dev.spanwise.spring",
              "batch, observation, web",
              "ai, async, client, metrics",
              ".",
              "logs",
              "settings",
              "support"),
          of("dev.spanwise.viewer", "cli", "http", "query", "formats, store", "model", "io"));

  /** The one module that is not released and has more than one package. */
  static final Floors SHOP = new Floors("dev.spanwise.example", List.of("shop", "warehouse"));

  private static Floors of(String entrance, String... floors) {
    return new Floors(entrance + ".internal", List.of(floors));
  }

  List<String> packages() {
    return floors.stream().flatMap(this::packagesOn).toList();
  }

  /** Returns the packages of this module that one must not use. */
  List<String> closedTo(String room) {
    List<String> closed = new ArrayList<>();
    for (String floor : floors) {
      packagesOn(floor).forEach(closed::add);
      if (closed.remove(room)) {
        return closed;
      }
    }
    throw new IllegalArgumentException(room + " is on no floor");
  }

  private Stream<String> packagesOn(String floor) {
    return Stream.of(floor.split(", ", -1))
        .map(name -> name.equals(".") ? base : base + "." + name);
  }
}
