package dev.spanwise.ai;

import dev.spanwise.api.internal.support.Log;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The tokens of a model call. It is immutable, and a count that is null is unknown, which is not
 * zero. Cached tokens are part of the input, and reasoning tokens part of the output.
 */
public final class TokenCounts {
  private static final List<String> WIRE_NAMES =
      List.of(
          "input_tokens",
          "output_tokens",
          "cache_read.input_tokens",
          "cache_creation.input_tokens",
          "reasoning.output_tokens");
  private static final int INPUT = 0;
  private static final int OUTPUT = 1;
  private static final int CACHE_READ = 2;
  private static final int CACHE_WRITE = 3;
  private static final int REASONING = 4;
  private static final long UNKNOWN = -1;
  private static final TokenCounts NONE =
      new TokenCounts(new long[] {UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN});

  private final long[] counts;

  private TokenCounts(long[] counts) {
    this.counts = counts;
  }

  /** Returns counts of input and output. A null or negative count is unknown. */
  public static TokenCounts of(@Nullable Number input, @Nullable Number output) {
    return NONE.with(INPUT, input).with(OUTPUT, output);
  }

  /** Returns a copy that says how much of the input was read from the provider's cache. */
  public TokenCounts cacheRead(@Nullable Number tokens) {
    return with(CACHE_READ, tokens);
  }

  /** Returns a copy that says how much of the input was written to the provider's cache. */
  public TokenCounts cacheWrite(@Nullable Number tokens) {
    return with(CACHE_WRITE, tokens);
  }

  /** Returns a copy that says how much of the output was reasoning. */
  public TokenCounts reasoning(@Nullable Number tokens) {
    return with(REASONING, tokens);
  }

  /** Returns all input tokens, cached or not. */
  public @Nullable Long getInput() {
    return get(INPUT);
  }

  /** Returns all output tokens, reasoning included. */
  public @Nullable Long getOutput() {
    return get(OUTPUT);
  }

  /** Returns the input tokens that were read from the cache. */
  public @Nullable Long getCacheRead() {
    return get(CACHE_READ);
  }

  /** Returns the input tokens that were written to the cache. */
  public @Nullable Long getCacheWrite() {
    return get(CACHE_WRITE);
  }

  /** Returns the output tokens that were reasoning. */
  public @Nullable Long getReasoning() {
    return get(REASONING);
  }

  TokenCounts plus(TokenCounts other) {
    long[] sums = counts.clone();
    for (int i = 0; i < sums.length; i++) {
      if (other.counts[i] != UNKNOWN) {
        sums[i] = Math.max(0, sums[i]) + other.counts[i];
      }
    }
    return new TokenCounts(sums);
  }

  /** Passes on each known count, under the conventions' name for it. */
  void forEach(BiConsumer<String, Object> action) {
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != UNKNOWN) {
        action.accept(WIRE_NAMES.get(i), counts[i]);
      }
    }
  }

  private @Nullable Long get(int index) {
    return counts[index] == UNKNOWN ? null : counts[index];
  }

  private TokenCounts with(int index, @Nullable Number tokens) {
    long[] changed = counts.clone();
    try {
      changed[index] = tokens == null ? UNKNOWN : Math.max(UNKNOWN, tokens.longValue());
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Reading a count of tokens", fault);
    }
    return new TokenCounts(changed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TokenCounts that && Arrays.equals(counts, that.counts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    Map<String, Object> known = new LinkedHashMap<>();
    forEach(known::put);
    return known.toString();
  }
}
