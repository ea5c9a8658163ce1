package dev.spanwise.ai.internal.adapter;

import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.redact.Redactor;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A model call as an integration sees it: it may stream, and it ends in one of three ways. */
public final class ModelCall {
  /** How often a stream's text so far is put on the span, for listeners and live views. */
  private static final long UPDATE_EVERY_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final TypedSpan<ModelGeneration> span;
  private final long startNanos = System.nanoTime();
  private final int textRoom;

  private final StringBuilder text = new StringBuilder(); // guarded by this
  private boolean sawChunk; // guarded by this
  private long lastUpdateNanos; // guarded by this

  /** Starts the span, inactive. */
  public ModelCall(TypedSpanOptions<ModelGeneration> options) {
    span = TypedSpans.startSpan(options.inactive());
    AiSettings settings = AiSettings.current();
    // More than capturing reads, so that it sees past its cut, and marks it.
    int room = settings.maxText() + 2 * Redactor.LOOK_AHEAD;
    textRoom = span.isValid() && settings.captureContent() ? room : 0;
  }

  /** Returns the conventions' word for a provider's or a framework's reason. */
  public static @Nullable String finishReason(@Nullable Object reason) {
    String word = Objects.toString(reason, "").toLowerCase(Locale.ROOT);
    return switch (word) {
      case "", "_unknown" -> null;
      case "tool_calls", "tool_execution", "tool_use", "function_call" -> "tool_call";
      case "end_turn", "stop_sequence" -> "stop";
      case "max_tokens" -> "length";
      default -> word;
    };
  }

  /**
   * Returns null for counts that say nothing, since frameworks fill in zeros for what is unknown.
   */
  public static @Nullable TokenCounts known(TokenCounts counts) {
    boolean anyInput = counts.getInput() != null && counts.getInput() > 0;
    return anyInput || (counts.getOutput() != null && counts.getOutput() > 0) ? counts : null;
  }

  /**
   * Returns the whole input of a provider whose own count leaves cached tokens out, as Anthropic's
   * does.
   */
  public static @Nullable Number withCached(
      @Nullable Number fresh, @Nullable Number read, @Nullable Number written) {
    return fresh == null
        ? null
        : fresh.longValue()
            + (read == null ? 0 : read.longValue())
            + (written == null ? 0 : written.longValue());
  }

  public TypedSpan<ModelGeneration> span() {
    return span;
  }

  /**
   * Notes a piece of the reply. Reasoning and tool calls have no text, but count as a first chunk.
   */
  public synchronized void chunk(@Nullable String piece) {
    if (piece != null && text.length() < textRoom) {
      text.append(Text.cut(piece, textRoom - text.length()));
    } else if (sawChunk) {
      return;
    }
    long now = System.nanoTime();
    if (!sawChunk || now - lastUpdateNanos >= UPDATE_EVERY_NANOS) {
      Duration wait = sawChunk ? null : Duration.ofNanos(now - startNanos);
      span.update(
          update ->
              update.attribute(ModelGeneration.TIME_TO_FIRST_CHUNK, wait).output(textSoFar()));
      sawChunk = true;
      lastUpdateNanos = now;
    }
  }

  /** Returns null if there is none, or content is not captured. */
  public synchronized @Nullable String textSoFar() {
    return text.length() == 0 ? null : Redactor.installed().settled(text.toString());
  }

  public void fail(Throwable error) {
    span.error(SeenErrors.seenOn(span, error), update -> update.output(textSoFar()));
  }

  public void cancel() {
    span.end(update -> update.cancelled().output(textSoFar()));
  }
}
