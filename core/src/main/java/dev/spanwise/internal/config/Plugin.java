package dev.spanwise.internal.config;

/** A Spanwise module that adds itself to each engine, found by {@code ServiceLoader}. */
public interface Plugin {
  void configure(Wiring wiring);
}
