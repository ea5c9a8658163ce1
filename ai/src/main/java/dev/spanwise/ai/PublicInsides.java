package dev.spanwise.ai;

import dev.spanwise.ai.internal.capture.Capture;
import dev.spanwise.ai.internal.capture.Insides;
import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.internal.redact.Redactor;
import java.util.Map;
import java.util.function.BiConsumer;

/** Shows the internal packages what the types of this package hide. */
final class PublicInsides implements Insides {
  private static final Insides INSTANCE = new PublicInsides();

  private PublicInsides() {}

  /** Returns a capture by the settings and the redactor that are in force now. */
  static Capture capture() {
    return new Capture(AiSettings.current(), Redactor.installed(), INSTANCE);
  }

  @Override
  public String wireName(TypedKey<?, ?> key) {
    return key.wireName();
  }

  @Override
  public Class<?> valueClass(TypedKey<?, ?> key) {
    return key.valueClass();
  }

  @Override
  public Map<String, Object> membersOf(ModelMessage message) {
    return message.asMap();
  }

  @Override
  public void forEachCount(TokenCounts counts, BiConsumer<String, Object> action) {
    counts.forEach(action);
  }

  @Override
  public ModelParameters redacted(ModelParameters parameters, Redactor redactor) {
    return parameters.redacted(redactor);
  }
}
