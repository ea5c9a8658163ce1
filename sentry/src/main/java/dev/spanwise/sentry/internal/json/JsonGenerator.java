package dev.spanwise.sentry.internal.json;

import dev.spanwise.api.internal.values.JsonText;

/** Writes one compact JSON value, and adds it to a buffer on closing. It checks no nesting. */
public final class JsonGenerator implements AutoCloseable {
  private final Json target;
  private final StringBuilder json = new StringBuilder(1024);
  private boolean afterValue;

  JsonGenerator(Json target) {
    this.target = target;
  }

  public JsonGenerator writeName(String name) {
    writeString(name);
    return open(':');
  }

  public JsonGenerator writeStartObject() {
    startValue();
    return open('{');
  }

  public JsonGenerator writeObjectPropertyStart(String name) {
    return writeName(name).open('{');
  }

  public JsonGenerator writeArrayPropertyStart(String name) {
    return writeName(name).open('[');
  }

  public JsonGenerator writeEndObject() {
    return end('}');
  }

  public JsonGenerator writeEndArray() {
    return end(']');
  }

  public JsonGenerator writeString(String text) {
    JsonText.quote(startValue(), text);
    return this;
  }

  /** Takes a finite number, or the text of one. */
  public JsonGenerator writeNumber(Object number) {
    startValue().append(number);
    return this;
  }

  public JsonGenerator writeBoolean(boolean flag) {
    startValue().append(flag);
    return this;
  }

  public JsonGenerator writeStringProperty(String name, String text) {
    return writeName(name).writeString(text);
  }

  public JsonGenerator writeNumberProperty(String name, long number) {
    return writeName(name).writeNumber(number);
  }

  public JsonGenerator writeBooleanProperty(String name, boolean flag) {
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
