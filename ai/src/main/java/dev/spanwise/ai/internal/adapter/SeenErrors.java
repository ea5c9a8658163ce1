package dev.spanwise.ai.internal.adapter;

import dev.spanwise.ai.TypedSpan;
import dev.spanwise.api.internal.errors.Withheld;

/** Takes whatever an integration saw fail for content, whoever made it. */
public final class SeenErrors {
  private SeenErrors() {}

  /** Marks the error as content, and returns it. */
  public static Throwable seenOn(TypedSpan<?> span, Throwable error) {
    if (error != null) {
      Withheld.mark(error, span.span());
    }
    return error;
  }

  /** Ends an integration's span with an error. */
  public static void fail(TypedSpan<?> span, Throwable error) {
    span.error(seenOn(span, error));
  }
}
