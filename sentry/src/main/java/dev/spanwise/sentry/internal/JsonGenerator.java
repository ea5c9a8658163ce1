package dev.spanwise.sentry.internal;

import dev.spanwise.api.internal.JsonText;

/** Writes one compact JSON value, and adds it to a buffer on closing. It checks no nesting. */
final class JsonGenerator implements AutoCloseable {
  private final Json target;
  private final StringBuilder json = new StringBuilder(1024);
  private boolean afterValue;

  JsonGenerator(Json target) {
    this.target = target;
  }

  JsonGenerator writeName(String name) {
    writeString(name);
    return open(':');
  }

  JsonGenerator writeStartObject() {
    startValue();
    return open('{');
  }

  JsonGenerator writeObjectPropertyStart(String name) {
    return writeName(name).open('{');
  }

  JsonGenerator writeArrayPropertyStart(String name) {
    return writeName(name).open('[');
  }

  JsonGenerator writeEndObject() {
    return end('}');
  }

  JsonGenerator writeEndArray() {
    return end(']');
  }

  JsonGenerator writeString(String text) {
    JsonText.quote(startValue(), text);
    return this;
  }

  /** Takes a finite number, or the text of one. */
  JsonGenerator writeNumber(Object number) {
    startValue().append(number);
    return this;
  }

  JsonGenerator writeBoolean(boolean flag) {
    startValue().append(flag);
    return this;
  }

  JsonGenerator writeStringProperty(String name, String text) {
    return writeName(name).writeString(text);
  }

  JsonGenerator writeNumberProperty(String name, long number) {
    return writeName(name).writeNumber(number);
  }

  JsonGenerator writeBooleanProperty(String name, boolean flag) {
    return writeName(name).writeBoolean(flag);
  }

  private StringBuilder startValue() {
    if (afterValue) {
      json.append(',');
    }
    afterValue = true;
    return json;
  }

  private JsonGenerator open(char mark) {
    json.append(mark);
    afterValue = false;
    return this;
  }

  private JsonGenerator end(char mark) {
    json.append(mark);
    afterValue = true;
    return this;
  }

  @Override
  public void close() {
    target.append(json.toString());
  }
}
