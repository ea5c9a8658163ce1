package dev.spanwise.ai;

import dev.spanwise.internal.redact.Redactor;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * What the public types keep from their users, and capturing and the wire need. Only their own
 * package can read it, so that package hands this in.
 */
interface Insides {
  String wireName(TypedKey<?, ?> key);

  Class<?> valueClass(TypedKey<?, ?> key);

  Map<String, Object> membersOf(ModelMessage message);

  /** Gives each known count, with the end of its attribute's name. */
  void forEachCount(TokenCounts counts, BiConsumer<String, Object> action);

  ModelParameters redacted(ModelParameters parameters, Redactor redactor);
}
