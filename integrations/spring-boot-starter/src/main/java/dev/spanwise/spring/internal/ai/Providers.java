package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.ai.internal.values.Reflection;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.metadata.Usage;

/** What differs between model providers: their names and how they count tokens. */
final class Providers {
  private Providers() {}

  static String name(String springName) {
    return switch (springName) {
      case "bedrock_converse" -> "aws.bedrock";

      case "vertex_ai" -> "gcp.vertex_ai";
      case "google_genai" -> "gcp.gen_ai";
      default -> springName;
    };
  }

  static @Nullable TokenCounts counts(String provider, @Nullable Usage usage) {
    if (usage == null) {
      return null;
    }
    Long read = usage.getCacheReadInputTokens();
    Long written = usage.getCacheWriteInputTokens();
    boolean countsOnlyFresh = provider.equals("anthropic") || provider.equals("bedrock_converse");
    Number input =
        countsOnlyFresh
            ? ModelCall.withCached(usage.getPromptTokens(), read, written)
            : usage.getPromptTokens();
    return ModelCall.known(
        TokenCounts.of(input, usage.getCompletionTokens())
            .cacheRead(read)
            .cacheWrite(written)
            .reasoning(
                Reflection.findNumber(
                    usage.getNativeUsage(), "completionTokensDetails", "reasoningTokens")));
  }

  /**
   * A stream reports running totals, each perhaps in part, so the largest of each count is its
   * last.
   */
  static @Nullable TokenCounts latest(@Nullable TokenCounts one, @Nullable TokenCounts other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    return TokenCounts.of(
            larger(one.getInput(), other.getInput()), larger(one.getOutput(), other.getOutput()))
        .cacheRead(larger(one.getCacheRead(), other.getCacheRead()))
        .cacheWrite(larger(one.getCacheWrite(), other.getCacheWrite()))
        .reasoning(larger(one.getReasoning(), other.getReasoning()));
  }

  private static @Nullable Long larger(@Nullable Long one, @Nullable Long other) {
    return one == null || (other != null && other > one) ? other : one;
  }
}
