package dev.spanwise.langchain4j.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.model.output.TokenUsage;
import dev.spanwise.ai.TokenCounts;
import org.junit.jupiter.api.Test;

/** The usages here stand in for those of LangChain4j's provider modules, with the same getters. */
class UsagesTest {
  public static final class Bedrock extends TokenUsage {
    Bedrock() {
      super(10, 40);
    }

    public Integer cacheReadInputTokens() {
      return 900;
    }

    public Integer cacheWriteInputTokens() {
      return 50;
    }
  }

  public static final class Gemini extends TokenUsage {
    Gemini() {
      super(910, 40, 1150);
    }

    public Integer cachedContentTokenCount() {
      return 900;
    }

    public Integer thoughtsTokenCount() {
      return 200;
    }
  }

  @Test
  void bedrocksInputGainsItsCacheWrites() {
    assertThat(Usages.counts(new Bedrock()))
        .isEqualTo(TokenCounts.of(960, 40).cacheRead(900).cacheWrite(50));
  }

  @Test
  void geminisOutputGainsItsThoughts() {
    assertThat(Usages.counts(new Gemini()))
        .isEqualTo(TokenCounts.of(910, 240).cacheRead(900).reasoning(200));
  }
}
