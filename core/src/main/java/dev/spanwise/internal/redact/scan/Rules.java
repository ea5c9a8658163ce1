package dev.spanwise.internal.redact.scan;

import dev.spanwise.internal.redact.names.SecretNames;

/** What the readers of a passage ask of the redactor that runs them. */
public interface Rules {
  SecretNames names();

  /** Returns whether well-known names and shapes, and credentials in URLs, are secret. */
  boolean hasBuiltIns();

  /** Returns whether one of the user's patterns matches within this part. */
  boolean matchesPattern(String text, int start, int end);

  /** Redacts a passage that stands within another. */
  String redact(Passage passage);
}
