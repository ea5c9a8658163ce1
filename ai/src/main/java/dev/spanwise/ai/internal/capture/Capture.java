package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.TypedKey;
import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.ai.internal.values.Notes;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.redact.Redactor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns the application's values into redacted, immutable ones within the limits. It redacts on the
 * caller's thread because the engine may not be ours, and because listeners are an exit too.
 */
public final class Capture {
  public static final String TRUNCATED = "…[truncated]";

  /** The most that the wire adds when it wraps a text as a message. */
  static final int WRAPPING = 64;

  private static final int MAX_LABEL = 256;
  private static final int MAX_LABELS = 128;
  private static final int MAX_SMALL_VALUE = 8192;

  /** A value that is too large is tried again with texts this many times shorter. */
  private static final int SHRINK = 8;

  private static final int MIN_SHRUNK_TEXT = 128;

  public final AiSettings settings;
  final Redactor redactor;
  public final Insides insides;

  public Capture(AiSettings settings, Redactor redactor, Insides insides) {
    this.settings = settings;
    this.redactor = redactor;
    this.insides = insides;
  }

  /** Captures an input, an output or a request context. */
  public Content content(Object value) {
    return json(value, settings.maxSize() - WRAPPING);
  }

  /** Captures a value of which a span may have many. */
  public Content small(@Nullable Object value) {
    return json(value, Math.min(MAX_SMALL_VALUE, settings.maxSize()));
  }

  /** Captures an entry of metadata: a scalar stays one, so that back ends can filter by it. */
  public Object member(String name, Object value) {
    if (redactor.isSecretName(name)) {
      return Redactor.MASK;
    } else if (value instanceof String text) {
      return text(text, Math.min(MAX_SMALL_VALUE, settings.maxText()));
    }
    Content content = small(value);
    return content.isList() || content.json.startsWith("{")
        ? content
        : Objects.requireNonNullElse(content.value(), content);
  }

  public Object attribute(TypedKey<?, ?> key, Object value) {
    Class<?> valueClass = insides.valueClass(key);
    if (valueClass == Object.class
        || !valueClass.isInstance(value)
        || redactor.isSecretName(key.getName())) {
      return member(key.getName(), value);
    } else if (value instanceof String text) {
      return text(text);
    } else if (value instanceof List<?> list) {
      return items(list);
    } else if (value instanceof ModelParameters parameters) {
      return insides.redacted(parameters, redactor);
    }
    return redactor.attribute(key.getName(), value);
  }

  /** Captures a name, a tag or a key. */
  public String label(String text) {
    return text(text, MAX_LABEL);
  }

  @SuppressWarnings("unchecked") // texts stay texts
  public List<String> labels(List<String> texts) {
    return texts.isEmpty() ? List.of() : (List<String>) items(texts);
  }

  public String text(String text) {
    return text(text, settings.maxText());
  }

  /** Captures a text whose attribute says what kind it is, such as a stack trace. */
  public String textUnder(String key, String text) {
    return text(key, text, settings.maxText());
  }

  String text(CharSequence text, int limit) {
    return text("", text, limit);
  }

  private String text(String key, CharSequence text, int limit) {
    Notes.DataUrl inline = Notes.dataUrl(text);
    if (inline != null) {
      return Notes.binary(inline.mimeType(), inline.bytes());
    }
    String safe = redactor.head(key, text, limit);
    boolean fits = Redactor.readsWhole(text, limit) && safe.length() <= limit;
    return fits ? safe : Text.cut(safe, limit) + TRUNCATED;
  }

  private List<?> items(List<?> list) {
    List<Object> items = new ArrayList<>();
    try {
      for (Object item : list) {
        if (items.size() == MAX_LABELS) {
          items.add(JsonWriter.moreItems(list.size() - MAX_LABELS));
          break;
        }
        items.add(item instanceof Integer ? item : label(String.valueOf(item)));
      }
    } catch (Throwable fault) {
      items.add(Shapes.unreadable(fault));
    }
    return Collections.unmodifiableList(items);
  }

  /** Shortens long texts before it leaves anything out, since the last message matters most. */
  private Content json(@Nullable Object value, int maxSize) {
    for (int maxText = settings.maxText(); ; maxText /= SHRINK) {
      JsonWriter writer = new JsonWriter(this, maxSize, maxText);
      Content content = writer.write(value);
      int shorter = maxText / SHRINK;
      if (!writer.ranOutOfRoom()
          || content.isText()
          || shorter < MIN_SHRUNK_TEXT
          || writer.longestText() <= MIN_SHRUNK_TEXT) {
        return content;
      }
    }
  }
}
