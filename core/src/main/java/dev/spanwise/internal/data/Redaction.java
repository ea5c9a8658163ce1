package dev.spanwise.internal.data;

import dev.spanwise.internal.redact.Redactor;

/** Applies a redactor to everything in a span. */
public final class Redaction extends Rewrite {
  private static final int MAX_REMEMBERED_LENGTH = 128;

  private final Redactor redactor;

  /** Names repeat, so the harmless ones are remembered. A race only costs a second look. */
  private final String[] harmless = new String[1024];

  public Redaction(Redactor redactor) {
    this.redactor = redactor;
  }

  @Override
  protected Object attribute(String key, Object value) {
    return redactor.attribute(key, value);
  }

  @Override
  protected String text(String text) {
    if (text.length() > MAX_REMEMBERED_LENGTH) {
      return redactor.message(text);
    }
    int slot = text.hashCode() & (harmless.length - 1);
    if (text.equals(harmless[slot])) {
      return text;
    }
    String safe = redactor.message(text);
    if (safe.equals(text)) {
      harmless[slot] = text;
    }
    return safe;
  }
}
