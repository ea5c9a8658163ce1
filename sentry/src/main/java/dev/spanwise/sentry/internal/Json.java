package dev.spanwise.sentry.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.internal.config.Version;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A buffer of compact JSON that Sentry's strict parser takes. */
final class Json extends ByteArrayOutputStream {
  static final String SDK_NAME = "spanwise.java";

  Json() {
    super(2048);
  }

  /** Returns a generator for one value, which is in this buffer once the generator is closed. */
  JsonGenerator generator() {
    return new JsonGenerator(this);
  }

  Json append(String text) {
    writeBytes(text.getBytes(UTF_8));
    return this;
  }

  Json append(Json other) {
    write(other.buf, 0, other.count);
    return this;
  }

  byte[] buffer() {
    return buf;
  }

  /** Writes a member, unless it has no value. */
  static void text(JsonGenerator json, String name, @Nullable String value) {
    if (value != null) {
      json.writeStringProperty(wellFormed(name), wellFormed(value));
    }
  }

  /** Writes seconds, with microseconds as the fraction. */
  static void time(JsonGenerator json, String name, long epochNanos) {
    json.writeName(name).writeNumber(BigDecimal.valueOf(epochNanos / 1000, 6).toPlainString());
  }

  static void sdk(JsonGenerator json) {
    json.writeObjectPropertyStart("sdk");
    text(json, "name", SDK_NAME);
    text(json, "version", Version.CURRENT);
    json.writeEndObject();
  }

  /** Replaces each half of a surrogate pair that stands alone: one would spoil the whole item. */
  static String wellFormed(String text) {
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
