package dev.spanwise.ai;

import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.internal.redact.Redactor;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a request to a model. They are immutable: each method returns a changed copy,
 * and null unsets a parameter.
 */
public final class ModelParameters {
  private static final ModelParameters NONE = new ModelParameters(Map.of());

  private final Map<String, Object> values;

  private ModelParameters(Map<String, Object> values) {
    this.values = values;
  }

  /** Returns parameters with nothing set. */
  public static ModelParameters none() {
    return NONE;
  }

  /** Sets the most tokens that the reply may have. */
  public ModelParameters maxOutputTokens(@Nullable Integer tokens) {
    return with("max_tokens", tokens);
  }

  /** Sets the temperature. */
  public ModelParameters temperature(@Nullable Double temperature) {
    return with("temperature", temperature);
  }

  /** Sets the share of probability that is sampled from. */
  public ModelParameters topP(@Nullable Double topP) {
    return with("top_p", topP);
  }

  /** Sets how many candidates are sampled from. */
  public ModelParameters topK(@Nullable Integer topK) {
    return with("top_k", topK);
  }

  /** Sets the presence penalty. */
  public ModelParameters presencePenalty(@Nullable Double penalty) {
    return with("presence_penalty", penalty);
  }

  /** Sets the frequency penalty. */
  public ModelParameters frequencyPenalty(@Nullable Double penalty) {
    return with("frequency_penalty", penalty);
  }

  /** Sets the texts at which the model stops. */
  public ModelParameters stopSequences(@Nullable List<String> sequences) {
    Object copy = AttributeValues.copyOf(sequences);
    return with("stop_sequences", copy instanceof List<?> list && !list.isEmpty() ? list : null);
  }

  /** Sets the seed. */
  public ModelParameters seed(@Nullable Long seed) {
    return with("seed", seed);
  }

  /** Returns what is set, by the names that follow {@code gen_ai.request.} on the wire. */
  public Map<String, Object> getValues() {
    return values;
  }

  ModelParameters redacted(Redactor redactor) {
    Object sequences = values.get("stop_sequences");
    return sequences == null
        ? this
        : with("stop_sequences", redactor.attribute("stop_sequences", sequences));
  }

  private ModelParameters with(String name, @Nullable Object value) {
    if (Objects.equals(value, values.get(name))) {
      return this;
    }
    Map<String, Object> changed = new LinkedHashMap<>(values);
    changed.compute(name, (unused, old) -> value);
    return new ModelParameters(Collections.unmodifiableMap(changed));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ModelParameters that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
