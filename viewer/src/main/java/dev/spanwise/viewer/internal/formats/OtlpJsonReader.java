package dev.spanwise.viewer.internal.formats;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.Batch;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;

/**
 * Reads OTLP/JSON by the official descriptors, so that no field is forgotten. Protobuf's own JSON
 * parser does not serve: it takes hex ids for base64, and knows no line numbers.
 */
public final class OtlpJsonReader implements AutoCloseable {
  private static final Map<Descriptor, Map<String, FieldDescriptor>> FIELDS =
      new ConcurrentHashMap<>();
  private static final int MAX_NUMBER_CHARS = 400;

  private final JsonParser json;
  private final MemoryBudget.Lease memory;
  private final boolean file;
  private int documentLine;

  private OtlpJsonReader(InputStream in, MemoryBudget.Lease memory, boolean file) {
    try {
      this.json = Json.parser(in);
    } catch (JacksonException e) {
      throw Refusal.invalid("line 1: " + describe(e));
    }
    this.memory = memory;
    this.file = file;
  }

  /** Reads the body of a request: one document. Its invalid spans are left for {@link Batch}. */
  public static ExportTraceServiceRequest readRequest(InputStream in, MemoryBudget.Lease memory) {
    try (OtlpJsonReader reader = new OtlpJsonReader(in, memory, false)) {
      ExportTraceServiceRequest request = reader.next();
      if (request != null && reader.next() != null) {
        throw Refusal.invalid("a request holds one JSON document; JSON Lines go to /api/import");
      }
      return request == null ? ExportTraceServiceRequest.getDefaultInstance() : request;
    }
  }

  /** Reads a file: documents in a row or in an array. An invalid span is an error with a line. */
  static OtlpJsonReader ofFile(InputStream in, MemoryBudget.Lease memory) {
    return new OtlpJsonReader(in, memory, true);
  }

  /** Returns the next document, or null at the end. */
  @Nullable ExportTraceServiceRequest next() {
    documentLine = 0;
    try {
      JsonToken token = json.nextToken();
      while (file && (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY)) {
        token = json.nextToken();
      }
      if (token == null) {
        return null;
      }
      documentLine = json.currentTokenLocation().getLineNr();
      return (ExportTraceServiceRequest)
          message(ExportTraceServiceRequest.newBuilder(), "the document", 0);
    } catch (JacksonException e) {
      throw located(400, describe(e));
    } catch (InvalidSpan e) {
      throw Refusal.invalid("line " + e.line + ": " + e.getMessage());
    } catch (Refusal e) {
      throw located(e.status, e.getMessage());
    }
  }

  private Refusal located(int status, String reason) {
    int line = json.currentLocation().getLineNr();
    // A line of JSON Lines that was cut short shows only on the next one.
    boolean later = documentLine > 0 && documentLine == line - 1;
    String start = later ? " (in the document that starts on line " + documentLine + ")" : "";
    return new Refusal(status, "line " + line + ": " + reason + start);
  }

  private static String describe(JacksonException e) {
    String reason = String.valueOf(e.getOriginalMessage());
    if (e instanceof UnexpectedEndOfInputException || reason.contains("end-of-input")) {
      return "the JSON stops in the middle";
    }
    if (e instanceof JacksonIOException) {
      return "the data cannot be read: " + reason;
    }
    if (e instanceof StreamConstraintsException) {
      return "past a limit: " + reason.replaceFirst(", from `.*`", "");
    }
    return reason.contains("UTF-8")
        ? "the text is not UTF-8 or UTF-16; save it in one of them"
        : "not valid JSON: "
            + reason.replaceFirst(
                " \\(for \\w+ starting at .*|: enable `.*| \\(not recognized as.*", "");
  }

  private Message message(Message.Builder builder, String name, int depth) {
    expect(JsonToken.START_OBJECT, name, "an object");
    if (depth > OtlpProtobuf.MAX_DEPTH) {
      throw OtlpProtobuf.tooDeep();
    }
    memory.charge(MemoryBudget.BYTES_PER_MESSAGE);
    int line =
        file && builder instanceof Span.Builder ? json.currentTokenLocation().getLineNr() : 0;
    Map<String, FieldDescriptor> fields =
        FIELDS.computeIfAbsent(builder.getDescriptorForType(), OtlpJsonReader::fieldsByName);
    for (String key; (key = json.nextName()) != null; ) {
      FieldDescriptor field = fields.get(key);
      if (json.nextToken() == JsonToken.VALUE_NULL || field == null) {
        json.skipChildren();
      } else if (field.isRepeated()) {
        expect(JsonToken.START_ARRAY, key, "an array");
        while (json.nextToken() != JsonToken.END_ARRAY) {
          builder.addRepeatedField(field, value(builder, field, depth));
        }
      } else if (builder instanceof AnyValue.Builder any && isHugeInteger(field)) {
        any.setDoubleValue(json.getDoubleValue());
      } else {
        builder.setField(field, value(builder, field, depth));
      }
    }
    Message message = builder.build();
    String problem = line > 0 ? Batch.problemWith((Span) message) : null;
    if (problem != null) {
      throw new InvalidSpan(line, problem);
    }
    return message;
  }

  /**
   * The JavaScript SDK sends any whole number as intValue, even 1e21. That must not cost a batch.
   */
  private boolean isHugeInteger(FieldDescriptor field) {
    return field.getNumber() == AnyValue.INT_VALUE_FIELD_NUMBER
        && json.currentToken().isNumeric()
        && json.getNumberType() != JsonParser.NumberType.LONG
        && Math.abs(json.getDoubleValue()) >= 0x1p63;
  }

  private Object value(Message.Builder parent, FieldDescriptor field, int depth) {
    String name = field.getJsonName();
    return switch (field.getJavaType()) {
      case MESSAGE -> message(parent.newBuilderForField(field), name, depth + 1);
      case STRING -> string(name);
      case BYTE_STRING -> bytes(field);
      case BOOLEAN -> bool(name);
      case INT -> (int) integer(field, 32);
      case LONG -> integer(field, 64);
      case DOUBLE, FLOAT -> decimal(name);
      case ENUM -> constant(field);
    };
  }

  private String string(String name) {
    expect(JsonToken.VALUE_STRING, name, "a string");
    String text = json.getString();
    memory.charge(MemoryBudget.BYTES_PER_MESSAGE / 2 + 3L * text.length());
    return text;
  }

  private ByteString bytes(FieldDescriptor field) {
    String text = string(field.getJsonName());
    boolean id = OtlpJsonWriter.isId(field);
    try {
      return ByteString.copyFrom(
          id
              ? HexFormat.of().parseHex(text)
              : Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/')));
    } catch (IllegalArgumentException e) {
      throw mismatch(field.getJsonName(), id ? "pairs of hex digits" : "base64");
    }
  }

  private boolean bool(String name) {
    if (!json.currentToken().isBoolean()) {
      throw mismatch(name, "true or false");
    }
    return json.getBooleanValue();
  }

  /** Never goes by way of a double, which would round past 2^53. */
  private long integer(FieldDescriptor field, int bits) {
    boolean unsigned =
        switch (field.getType()) {
          case UINT32, FIXED32, UINT64, FIXED64 -> true;
          default -> false;
        };
    String expected = "a whole number of " + bits + " bits" + (unsigned ? ", not negative" : "");
    try {
      BigDecimal number = new BigDecimal(numberText(field.getJsonName()));
      // Expanding 1e999999999 would take minutes.
      if (Math.abs((long) number.scale()) <= MAX_NUMBER_CHARS) {
        BigInteger whole = number.toBigIntegerExact();
        if (unsigned
            ? whole.signum() >= 0 && whole.bitLength() <= bits
            : whole.bitLength() < bits) {
          return whole.longValue();
        }
      }
      throw mismatch(field.getJsonName(), expected);
    } catch (NumberFormatException | ArithmeticException e) {
      throw mismatch(field.getJsonName(), expected);
    }
  }

  private double decimal(String name) {
    try {
      return Double.parseDouble(numberText(name));
    } catch (NumberFormatException e) {
      throw mismatch(name, "a number");
    }
  }

  private String numberText(String name) {
    JsonToken token = json.currentToken();
    if ((!token.isNumeric() && token != JsonToken.VALUE_STRING)
        || json.getStringLength() > MAX_NUMBER_CHARS) {
      throw mismatch(name, "a number");
    }
    return json.getString();
  }

  /** OTLP asks for integers, but some tools write the names, as plain proto3 JSON does. */
  private EnumValueDescriptor constant(FieldDescriptor field) {
    EnumValueDescriptor named =
        json.currentToken() == JsonToken.VALUE_STRING
            ? field.getEnumType().findValueByName(json.getString())
            : null;
    return named != null
        ? named
        : field.getEnumType().findValueByNumberCreatingIfUnknown((int) integer(field, 32));
  }

  private void expect(JsonToken token, String name, String expected) {
    if (json.currentToken() != token) {
      throw mismatch(name, expected);
    }
  }

  private Refusal mismatch(String name, String expected) {
    String found =
        switch (json.currentToken()) {
          case START_OBJECT -> "an object";
          case START_ARRAY -> "an array";
          case VALUE_STRING -> Refusal.quote(json.getString());
          default -> json.getString();
        };
    return Refusal.invalid(name + " must be " + expected + ", but is " + found);
  }

  /** Takes snake_case too: ignoring such keys as unknown would lose their spans in silence. */
  private static Map<String, FieldDescriptor> fieldsByName(Descriptor type) {
    Map<String, FieldDescriptor> fields = new HashMap<>();
    for (FieldDescriptor field : type.getFields()) {
      fields.put(field.getJsonName(), field);
      fields.put(field.getName(), field);
    }
    return fields;
  }

  @Override
  public void close() {
    json.close();
  }

  private static final class InvalidSpan extends RuntimeException {
    private static final long serialVersionUID = 1;
    final int line;

    InvalidSpan(int line, String problem) {
      super(problem, null, false, false);
      this.line = line;
    }
  }
}
