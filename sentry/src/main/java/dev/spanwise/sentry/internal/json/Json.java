package dev.spanwise.sentry.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.internal.support.Version;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A buffer of compact JSON that Sentry's strict parser takes. */
public final class Json extends ByteArrayOutputStream {
  public static final String SDK_NAME = "spanwise.java";

  public Json() {
    super(2048);
  }

  /** Returns a generator for one value, which is in this buffer once the generator is closed. */
  public JsonGenerator generator() {
    return new JsonGenerator(this);
  }

  public Json append(String text) {
    writeBytes(text.getBytes(UTF_8));
    return this;
  }

  public Json append(Json other) {
    write(other.buf, 0, other.count);
    return this;
  }

  public byte[] buffer() {
    return buf;
  }

  /** Writes a member, unless it has no value. */
  public static void text(JsonGenerator json, String name, @Nullable String value) {
    if (value != null) {
      json.writeStringProperty(wellFormed(name), wellFormed(value));
    }
  }

  /** Writes seconds, with microseconds as the fraction. */
  public static void time(JsonGenerator json, String name, long epochNanos) {
    json.writeName(name).writeNumber(BigDecimal.valueOf(epochNanos / 1000, 6).toPlainString());
  }

  public static void sdk(JsonGenerator json) {
    json.writeObjectPropertyStart("sdk");
    text(json, "name", SDK_NAME);
    text(json, "version", Version.CURRENT);
    json.writeEndObject();
  }

  /** Replaces each half of a surrogate pair that stands alone: one would spoil the whole item. */
  public static String wellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        StringBuilder whole = new StringBuilder(text.length());
        text.codePoints()
            .forEach(
                c ->
                    whole.appendCodePoint(
                        Character.getType(c) == Character.SURROGATE ? 0xFFFD : c));
        return whole.toString();
      }
    }
    return text;
  }
}
