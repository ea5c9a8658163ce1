package dev.spanwise.ai;

import dev.spanwise.ai.internal.values.Notes;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One message of a conversation, in the form of the GenAI conventions. Give one, or a list of them,
 * as the input or output of a model generation or an agent run.
 *
 * <p>Messages are immutable: each method returns a copy with one more part.
 */
public final class ModelMessage {
  /** Parts are chained, newest first, so that a message costs little until it is captured. */
  private record Part(@Nullable Part earlier, String type, List<@Nullable Object> namesAndValues) {}

  private final String role;
  private final @Nullable Part last;
  private final @Nullable String finishReason;

  private ModelMessage(String role, @Nullable Part last, @Nullable String finishReason) {
    this.role = role;
    this.last = last;
    this.finishReason = finishReason;
  }

  /**
   * Returns an empty message from {@code system}, {@code user}, {@code assistant} or {@code tool}.
   */
  public static ModelMessage from(String role) {
    return new ModelMessage(role, null, null);
  }

  /** Adds text, unless it is null or empty. */
  public ModelMessage text(@Nullable String text) {
    return text == null || text.isEmpty() ? this : with("text", "content", text);
  }

  /** Adds the model's reasoning, unless it is null or empty. */
  public ModelMessage reasoning(@Nullable String text) {
    return text == null || text.isEmpty() ? this : with("reasoning", "content", text);
  }

  /** Adds the model's request to call a tool. */
  public ModelMessage toolCall(@Nullable String id, String name, @Nullable Object arguments) {
    return with("tool_call", "id", id, "name", name, "arguments", arguments);
  }

  /** Adds what a tool answered. */
  public ModelMessage toolResult(@Nullable String id, @Nullable Object result) {
    return with("tool_call_response", "id", id, "response", result);
  }

  /** Adds a note of an image, a sound or a file that was sent inline. */
  public ModelMessage blob(@Nullable String mimeType, long bytes) {
    return with(
        "blob",
        "modality",
        modality(mimeType),
        "mime_type",
        mimeType,
        "content",
        Notes.binary(mimeType, bytes));
  }

  /** Adds an image, a sound or a file that was sent by address. A data URL becomes a note. */
  public ModelMessage uri(@Nullable String mimeType, String uri) {
    Notes.DataUrl inline = uri == null ? null : Notes.dataUrl(uri);
    return inline != null
        ? blob(inline.mimeType(), inline.bytes())
        : with("uri", "modality", modality(mimeType), "mime_type", mimeType, "uri", uri);
  }

  /** Returns a copy that says why the model stopped, such as {@code stop} or {@code tool_call}. */
  public ModelMessage finishReason(@Nullable String reason) {
    return new ModelMessage(role, last, reason);
  }

  Map<String, Object> asMap() {
    ArrayDeque<Map<String, Object>> parts = new ArrayDeque<>(4);
    for (Part part = last; part != null; part = part.earlier) {
      parts.push(membersOf(part));
    }
    Map<String, Object> members = new LinkedHashMap<>(4);
    members.put("role", role);
    members.put("parts", parts);
    if (finishReason != null) {
      members.put("finish_reason", finishReason);
    }
    return members;
  }

  private static String modality(@Nullable String mimeType) {
    String family =
        mimeType == null ? "" : mimeType.substring(0, Math.max(0, mimeType.indexOf('/')));
    return List.of("image", "audio", "video").contains(family) ? family : "document";
  }

  private ModelMessage with(String type, @Nullable Object... namesAndValues) {
    return new ModelMessage(
        role, new Part(last, type, Arrays.asList(namesAndValues)), finishReason);
  }

  private static Map<String, Object> membersOf(Part part) {
    Map<String, Object> members = new LinkedHashMap<>(8);
    members.put("type", part.type);
    for (int i = 0; i < part.namesAndValues.size(); i += 2) {
      Object value = part.namesAndValues.get(i + 1);
      if (value != null) {
        members.put((String) part.namesAndValues.get(i), value);
      }
    }
    return members;
  }
}
