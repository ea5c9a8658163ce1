package dev.spanwise.scripted;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.JsonText;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The JSON of the OpenAI protocol. */
final class OpenAiBodies {
  private static final int DIMENSIONS = 64;
  private static final AtomicInteger IDS = new AtomicInteger();

  private OpenAiBodies() {}

  static String error(String code, String message) {
    return json(
        Map.of("error", Map.of("message", message, "type", "scripted_error", "code", code)));
  }

  static String completion(ChatRequestView request, Reply reply) {
    Map<String, Object> message = new HashMap<>(Map.of("role", "assistant", "content", reply.text));
    if (!reply.calls.isEmpty()) {
      message.put(
          "tool_calls",
          reply.calls.stream().map(call -> toolCall(call, call.arguments())).toList());
    }
    Map<String, Object> body = envelope(request, "chat.completion");
    body.put(
        "choices",
        List.of(Map.of("index", 0, "message", message, "finish_reason", finishReason(reply))));
    if (reply.inputTokens >= 0) {
      body.put("usage", usage(reply, reply.outputTokens));
    }
    return json(body);
  }

  /** An opening chunk with the role, the words or calls, the reason, the usage, and the end. */
  static List<String> events(ChatRequestView request, Reply reply) {
    Map<String, Object> envelope = envelope(request, "chat.completion.chunk");
    List<String> events = new ArrayList<>();
    events.add(
        event(
            envelope,
            delta(Map.of("role", "assistant", "content", "")),
            reply.runningUsage ? usage(reply, 1) : null));
    for (String word : reply.text.split("(?= )", -1)) {
      if (!word.isEmpty()) {
        events.add(event(envelope, delta(Map.of("content", word)), null));
      }
    }
    for (int index = 0; index < reply.calls.size(); index++) {
      Reply.Call call = reply.calls.get(index);
      Map<String, Object> head = toolCall(call, "");
      head.put("index", index);
      Map<String, Object> rest =
          Map.of("index", index, "function", Map.of("arguments", call.arguments()));
      for (Map<String, Object> piece : List.of(head, rest)) {
        events.add(event(envelope, delta(Map.of("tool_calls", List.of(piece))), null));
      }
    }
    events.add(
        event(
            envelope,
            List.of(Map.of("index", 0, "delta", Map.of(), "finish_reason", finishReason(reply))),
            null));
    if (reply.inputTokens >= 0) {
      events.add(event(envelope, List.of(), usage(reply, reply.outputTokens)));
    }
    events.add("data: [DONE]");
    return events;
  }

  /**
   * Counts hashed words, so that texts with words in common are near each other. One word is one
   * token.
   */
  static String embeddings(ChatRequestView request) {
    List<Object> data = new ArrayList<>();
    int tokens = 0;
    for (Object input : request.list("input")) {
      float[] vector = new float[DIMENSIONS];
      for (String word : input.toString().toLowerCase(Locale.ROOT).split("\\W+", 0)) {
        vector[Math.floorMod(word.hashCode(), DIMENSIONS)]++;
        tokens++;
      }
      ByteBuffer packed =
          ByteBuffer.allocate(Float.BYTES * DIMENSIONS).order(ByteOrder.LITTLE_ENDIAN);
      packed.asFloatBuffer().put(vector);
      Object embedding =
          request.string("encoding_format").equals("base64") ? packed.array() : vector;
      data.add(Map.of("object", "embedding", "index", data.size(), "embedding", embedding));
    }
    return json(
        Map.of(
            "object",
            "list",
            "model",
            request.string("model"),
            "data",
            data,
            "usage",
            Map.of("prompt_tokens", tokens, "total_tokens", tokens)));
  }

  private static Map<String, Object> envelope(ChatRequestView request, String object) {
    return new HashMap<>(
        Map.of(
            "id",
            "scripted-" + IDS.incrementAndGet(),
            "object",
            object,
            "created",
            Instant.now().getEpochSecond(),
            "model",
            request.string("model")));
  }

  private static List<?> delta(Map<String, Object> delta) {
    Map<String, @Nullable Object> choice = new HashMap<>(Map.of("index", 0, "delta", delta));
    choice.put("finish_reason", null);
    return List.of(choice);
  }

  private static String event(
      Map<String, Object> envelope, List<?> choices, @Nullable Object usage) {
    Map<String, @Nullable Object> chunk = new HashMap<>(envelope);
    chunk.put("choices", choices);
    chunk.put("usage", usage);
    return "data: " + json(chunk);
  }

  private static Map<String, Object> toolCall(Reply.Call call, String arguments) {
    return new HashMap<>(
        Map.of(
            "id",
            call.id(),
            "type",
            "function",
            "function",
            Map.of("name", call.name(), "arguments", arguments)));
  }

  private static Map<String, Object> usage(Reply reply, int output) {
    return Map.of(
        "prompt_tokens",
        reply.inputTokens,
        "completion_tokens",
        output,
        "total_tokens",
        reply.inputTokens + output,
        "prompt_tokens_details",
        Map.of("cached_tokens", reply.cachedTokens),
        "completion_tokens_details",
        Map.of("reasoning_tokens", Math.min(output, reply.reasoningTokens)));
  }

  private static String finishReason(Reply reply) {
    return reply.calls.isEmpty() ? "stop" : "tool_calls";
  }

  private static String json(Object value) {
    return JsonText.of(requireNonNull(AttributeValues.copyOf(value)));
  }
}
