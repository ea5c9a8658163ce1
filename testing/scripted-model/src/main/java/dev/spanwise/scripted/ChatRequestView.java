package dev.spanwise.scripted;

import dev.spanwise.ai.internal.values.JsonValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a client asked. */
public final class ChatRequestView {
  private final String body;
  private final Map<?, ?> members;

  ChatRequestView(String body) {
    if (!(JsonValues.parse(body) instanceof Map<?, ?> parsed)) {
      throw new IllegalArgumentException("It is another kind of value.");
    }
    this.body = body;
    this.members = parsed;
  }

  /** Returns the request as it was sent. */
  public String body() {
    return body;
  }

  /** Returns the text of each message with this role, in order. */
  public List<String> texts(String role) {
    List<String> texts = new ArrayList<>();
    for (Object item : list("messages")) {
      if (item instanceof Map<?, ?> message && role.equals(message.get("role"))) {
        texts.add(String.valueOf(message.get("content")));
      }
    }
    return texts;
  }

  boolean isStreamed() {
    return Boolean.TRUE.equals(members.get("stream"));
  }

  String string(String name) {
    return String.valueOf(members.get(name));
  }

  List<?> list(String name) {
    Object value = members.get(name);
    return value instanceof List<?> list ? list : value == null ? List.of() : List.of(value);
  }
}
