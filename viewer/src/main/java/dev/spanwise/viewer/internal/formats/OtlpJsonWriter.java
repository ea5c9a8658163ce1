package dev.spanwise.viewer.internal.formats;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import tools.jackson.core.JsonGenerator;

/** Writes OTLP/JSON: hex ids, enums as integers and 64-bit numbers as strings. */
public final class OtlpJsonWriter {
  private final JsonGenerator json;
  private boolean inDocument;
  private boolean inOrigin;

  public OtlpJsonWriter(JsonGenerator json) {
    this.json = json;
  }

  static boolean isId(FieldDescriptor field) {
    return field.getName().endsWith("_id");
  }

  /** Opens the resource and scope that the next spans belong to, and a document if none is open. */
  public void origin(ResourceSpans origin) {
    startDocument();
    endOrigin();
    json.writeStartObject();
    fields(origin.toBuilder().clearScopeSpans().build());
    json.writeArrayPropertyStart("scopeSpans").writeStartObject();
    fields(origin.getScopeSpans(0));
    json.writeArrayPropertyStart("spans");
    inOrigin = true;
  }

  public void message(Message message) {
    json.writeStartObject();
    fields(message);
    json.writeEndObject();
  }

  /** Ends the document and its line. */
  public void endDocument() {
    startDocument();
    endOrigin();
    json.writeEndArray().writeEndObject().writeRaw('\n');
    inDocument = false;
  }

  private void startDocument() {
    if (!inDocument) {
      json.writeStartObject().writeArrayPropertyStart("resourceSpans");
      inDocument = true;
    }
  }

  private void endOrigin() {
    if (inOrigin) {
      json.writeEndArray().writeEndObject().writeEndArray().writeEndObject();
      inOrigin = false;
    }
  }

  private void fields(Message message) {
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              json.writeName(field.getJsonName());
              if (value instanceof List<?> items) {
                json.writeStartArray();
                items.forEach(item -> value(field, item));
                json.writeEndArray();
              } else {
                value(field, value);
              }
            });
  }

  private void value(FieldDescriptor field, Object value) {
    switch (field.getType()) {
      case MESSAGE, GROUP -> message((Message) value);
      case STRING, INT64, SINT64, SFIXED64 -> json.writeString(value.toString());
      case UINT64, FIXED64 -> json.writeString(Long.toUnsignedString((Long) value));
      case INT32, SINT32, SFIXED32 -> json.writeNumber((Integer) value);
      case UINT32, FIXED32 -> json.writeNumber(Integer.toUnsignedLong((Integer) value));
      case DOUBLE, FLOAT -> json.writeNumber(((Number) value).doubleValue());
      case BOOL -> json.writeBoolean((Boolean) value);
      case ENUM -> json.writeNumber(((EnumValueDescriptor) value).getNumber());
      case BYTES -> {
        byte[] bytes = ((ByteString) value).toByteArray();
        json.writeString(
            isId(field)
                ? HexFormat.of().formatHex(bytes)
                : Base64.getEncoder().encodeToString(bytes));
      }
    }
  }
}
