package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.TypedSpan;

/** One of Spring AI's observations, as a typed span. */
interface Operation {
  TypedSpan<?> span();

  /** Called when the observation stops, which is how it ends whether it succeeded or not. */
  void stop();
}
