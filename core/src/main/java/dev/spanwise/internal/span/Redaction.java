package dev.spanwise.internal.span;

import dev.spanwise.internal.redact.Redactor;

/** Applies a redactor to everything in a span. */
public final class Redaction extends Rewrite {
  private final Redactor redactor;

  public Redaction(Redactor redactor) {
    this.redactor = redactor;
  }

  @Override
  protected Object attribute(String key, Object value) {
    return redactor.attribute(key, value);
  }

  @Override
  protected String text(String text) {
    return redactor.text(text);
  }
}
