package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.redact.Redactor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Writes any object as redacted JSON of at most a given length. Room is kept for each open list or
 * object to say what it left out and to close, so the result is valid wherever the room runs out,
 * and the work is bounded by the room.
 */
public final class JsonWriter {
  public static final String TRUNCATED_KEY = "__truncated";

  /** Enough for {@code ,"__truncated":"2147483647 more keys omitted"} and a closing brace. */
  private static final int ROOM_TO_CLOSE = 48;

  private static final int MAX_DIGITS = 400;

  /** One buffer is passed from call to call, since growing a new one costs more than filling it. */
  private static final AtomicReference<@Nullable StringBuilder> SPARE = new AtomicReference<>();

  private static final int MAX_SPARE = 64 << 10;

  private final Capture capture;
  private final AiSettings limits;
  private final int maxText;
  private final StringBuilder json =
      Objects.requireNonNullElseGet(SPARE.getAndSet(null), StringBuilder::new);
  private final List<Object> enclosing = new ArrayList<>();

  /** The length that may be reached now, with room kept for what is open. */
  private int ceiling;

  private boolean outOfRoom;
  private boolean onlyMessages = true;
  private boolean anyMessage;
  private int longestText;

  JsonWriter(Capture capture, int maxSize, int maxText) {
    this.capture = capture;
    this.limits = capture.settings;
    this.ceiling = maxSize;
    this.maxText = maxText;
  }

  static String moreItems(int count) {
    return "[…" + count + " more items]";
  }

  /** Call this once. */
  Content write(@Nullable Object value) {
    value(value);
    Content content = new Content(json.toString(), anyMessage && onlyMessages);
    if (json.capacity() <= MAX_SPARE) {
      json.setLength(0);
      SPARE.set(json);
    }
    return content;
  }

  boolean ranOutOfRoom() {
    return outOfRoom;
  }

  int longestText() {
    return longestText;
  }

  private void value(@Nullable Object value) {
    int start = json.length();
    try {
      if (enclosing.size() > limits.maxDepth()) {
        quote("[MaxDepth]");
      } else if (value instanceof String text) {
        text(text);
      } else if (isEnclosing(value)) {
        quote("[Circular]");
      } else {
        shape(value, Shapes.of(value, capture.insides));
      }
    } catch (Throwable fault) {
      json.setLength(start);
      text(Shapes.unreadable(fault));
    }
  }

  private boolean isEnclosing(@Nullable Object value) {
    for (Object outer : enclosing) {
      if (outer == value) {
        return true;
      }
    }
    return false;
  }

  private void shape(@Nullable Object original, @Nullable Object shape) {
    if (shape instanceof CharSequence text) {
      text(text);
    } else if (shape instanceof Number number) {
      number(number);
    } else if (original == null || shape == null || shape instanceof Boolean) {
      json.append(shape);
    } else {
      anyMessage |= enclosing.isEmpty() && original instanceof ModelMessage;
      enclosing.add(original);
      ceiling -= ROOM_TO_CLOSE;
      try {
        if (shape instanceof Map<?, ?> members) {
          members(members);
        } else {
          items((Collection<?>) shape);
        }
      } finally {
        ceiling += ROOM_TO_CLOSE;
        enclosing.remove(enclosing.size() - 1);
      }
    }
  }

  private void items(Collection<?> items) {
    json.append('[');
    int written = 0;
    boolean afterSecretOption = false;
    for (Object item : items) {
      if (enclosing.size() == 1) {
        anyMessage |= item instanceof ModelMessage;
        onlyMessages &= item instanceof ModelMessage;
      }
      int start = json.length();
      String comma = written == 0 ? "" : ",";
      if (hasRoom(written, limits.maxItems())) {
        json.append(comma);
        value(afterSecretOption ? Redactor.MASK : item);
      }
      if (!fits(start)) {
        json.append(comma);
        String note = moreItems(items.size() - written);
        // Among messages the note is a message, so that back ends can still read the list.
        json.append(
            item instanceof ModelMessage
                ? "{\"role\":\"" + note + "\",\"parts\":[]}"
                : "\"" + note + "\"");
        break;
      }
      afterSecretOption = item instanceof String word && capture.redactor.isSecretOption(word);
      written++;
    }
    json.append(']');
  }

  private void members(Map<?, ?> members) {
    json.append('{');
    int written = 0;
    for (Map.Entry<?, ?> member : members.entrySet()) {
      int start = json.length();
      String comma = written == 0 ? "" : ",";
      if (hasRoom(written, limits.maxKeys())) {
        String name = String.valueOf(member.getKey());
        json.append(comma).append('"');
        escape(capture.label(name), Integer.MAX_VALUE);
        json.append("\":");
        value(capture.redactor.isSecretName(name) ? Redactor.MASK : member.getValue());
      }
      if (!fits(start)) {
        json.append(comma).append("\"" + TRUNCATED_KEY + "\":\"");
        json.append(members.size() - written).append(" more keys omitted\"");
        break;
      }
      written++;
    }
    json.append('}');
  }

  private boolean hasRoom(int written, int most) {
    return written < most && !outOfRoom;
  }

  /** Returns whether something was written since the start and fits. If not, it is taken back. */
  private boolean fits(int start) {
    if (json.length() > ceiling) {
      outOfRoom = true;
      json.setLength(start);
    }
    return json.length() > start;
  }

  private void number(Number number) {
    String digits = number.toString();
    if (digits.length() > Math.min(MAX_DIGITS, ceiling)
        || !Double.isFinite(number.doubleValue())
        || !capture.redactor.text(digits).equals(digits)) {
      text(digits);
    } else {
      json.append(digits);
    }
  }

  private void text(CharSequence text) {
    int room = Math.max(0, ceiling - json.length() - Capture.TRUNCATED.length() - 2);
    String safe = capture.text(text, Math.min(maxText, Math.max(room, ROOM_TO_CLOSE)));
    longestText = Math.max(longestText, safe.length());
    json.ensureCapacity(json.length() + safe.length() + safe.length() / 16 + ROOM_TO_CLOSE);
    json.append('"');
    if (!escape(safe, json.length() + room)) {
      outOfRoom = true;
      json.append(Capture.TRUNCATED);
    }
    json.append('"');
  }

  private void quote(String note) {
    json.append('"').append(note).append('"');
  }

  /** Appends text, escaped, while the JSON is within a length. Returns whether all of it fitted. */
  private boolean escape(String text, int maxLength) {
    int at = 0;
    while (at < text.length()) {
      int end = plainEnd(text, at);
      if (end - at > maxLength - json.length()) {
        json.append(Text.cut(text.substring(at, end), maxLength - json.length()));
        return false;
      }
      json.append(text, at, end);
      if (end < text.length()) {
        String escaped = escaped(text.charAt(end));
        if (escaped.length() > maxLength - json.length()) {
          return false;
        }
        json.append(escaped);
      }
      at = end + 1;
    }
    return true;
  }

  private static int plainEnd(String text, int start) {
    for (int at = start; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c < ' ' || c == '"' || c == '\\') {
        return at;
      }
    }
    return text.length();
  }

  private static String escaped(char c) {
    return switch (c) {
      case '"' -> "\\\"";
      case '\\' -> "\\\\";
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u" + java.util.HexFormat.of().toHexDigits(c);
    };
  }
}
