package dev.spanwise.langchain4j.internal.model;

import static dev.spanwise.ai.internal.values.Reflection.findNumber;

import dev.langchain4j.model.output.TokenUsage;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.internal.adapter.ModelCall;
import org.jspecify.annotations.Nullable;

/** Reads token counts. Cached and reasoning tokens are in each provider's own subclass. */
final class Usages {
  private Usages() {}

  static @Nullable TokenCounts counts(@Nullable TokenUsage usage) {
    if (usage == null) {
      return null;
    }
    // Anthropic and Bedrock leave these out of their input count.
    Number read = findNumber(usage, "cacheReadInputTokens");
    Number written =
        either(
            findNumber(usage, "cacheCreationInputTokens"),
            findNumber(usage, "cacheWriteInputTokens"));
    Number readWithin =
        either(
            findNumber(usage, "inputTokensDetails", "cachedTokens"),
            findNumber(usage, "cachedContentTokenCount"));
    Number thoughts = findNumber(usage, "thoughtsTokenCount");
    return ModelCall.known(
        TokenCounts.of(
                ModelCall.withCached(usage.inputTokenCount(), read, written),
                withThoughts(usage.outputTokenCount(), thoughts))
            .cacheRead(either(read, readWithin))
            .cacheWrite(
                either(written, findNumber(usage, "inputTokensDetails", "cacheWriteTokens")))
            .reasoning(
                either(thoughts, findNumber(usage, "outputTokensDetails", "reasoningTokens"))));
  }

  /** Gemini leaves its thoughts out of its output count. */
  private static @Nullable Number withThoughts(@Nullable Number output, @Nullable Number thoughts) {
    if (output == null || thoughts == null) {
      return either(output, thoughts);
    }
    return output.longValue() + thoughts.longValue();
  }

  private static @Nullable Number either(@Nullable Number first, @Nullable Number second) {
    return first != null ? first : second;
  }
}
