package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedKey;
import dev.spanwise.internal.redact.Redactor;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * What the public types keep from their users, and capturing and the wire need. Only their own
 * package can read it, so that package hands this in.
 */
public interface Insides {
  String wireName(TypedKey<?, ?> key);

  Class<?> valueClass(TypedKey<?, ?> key);

  Map<String, Object> membersOf(ModelMessage message);

  /** Gives each known count, with the end of its attribute's name. */
  void forEachCount(TokenCounts counts, BiConsumer<String, Object> action);

  ModelParameters redacted(ModelParameters parameters, Redactor redactor);
}
