package dev.spanwise.ai.internal.policy;

import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of typed spans, read once for each engine that is installed. */
public record AiSettings(
    boolean captureContent,
    boolean errorMessages,
    boolean internalSpans,
    List<String> contextKeys,
    int maxSize,
    int maxText,
    int maxItems,
    int maxKeys,
    int maxDepth) {
  public static final String CAPTURE_CONTENT = "OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT";

  private static final int MIN_SIZE = 256;
  private static final int MAX_SIZE = 16 << 20;

  /** Writing recurses, on the application's stack. */
  private static final int MAX_DEPTH = 100;

  private record Cached(@Nullable SpanSource source, AiSettings settings) {}

  private static volatile @Nullable Cached cached;

  public static AiSettings current() {
    Cached last = cached;
    return last != null && last.source == Installed.source()
        ? last.settings
        : use(Settings.installed());
  }

  /** Reads these settings, and keeps to them until another engine is installed. */
  public static AiSettings use(Settings settings) {
    SpanSource source = Installed.source();
    // An engine that cuts attributes would cut the JSON anywhere, so the JSON is made to fit.
    int engineLimit =
        settings.integer(
            "OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT",
            0,
            settings.integer("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", 0, MAX_SIZE));
    int maxSize =
        Math.max(
            MIN_SIZE,
            Math.min(
                engineLimit, settings.size("SPANWISE_AI_MAX_SIZE", 1024, MAX_SIZE, 256 << 10)));
    String capture =
        settings.choice(
            CAPTURE_CONTENT,
            "false",
            "true",
            "false",
            "span_only",
            "span_and_event",
            "event_only",
            "no_content");
    boolean captures = capture.equals("true") || capture.startsWith("span_");
    AiSettings read =
        new AiSettings(
            captures,
            settings.flag("SPANWISE_AI_ERROR_MESSAGES", captures),
            settings.flag("SPANWISE_AI_INTERNAL_SPANS", false),
            List.copyOf(settings.list("SPANWISE_AI_CONTEXT_KEYS")),
            maxSize,
            Math.min(maxSize, settings.integer("SPANWISE_AI_MAX_TEXT", 1, 65_536)),
            settings.integer("SPANWISE_AI_MAX_ITEMS", 1, 1000),
            settings.integer("SPANWISE_AI_MAX_KEYS", 1, 256),
            Math.min(MAX_DEPTH, settings.integer("SPANWISE_AI_MAX_DEPTH", 1, 16)));
    cached = new Cached(source, read);
    AiErrors.watch();
    return read;
  }
}
