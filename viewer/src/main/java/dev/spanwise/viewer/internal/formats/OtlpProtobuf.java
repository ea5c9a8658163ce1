package dev.spanwise.viewer.internal.formats;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.WireFormat;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.IOException;
import java.io.InputStream;

/** Decodes OTLP protobuf with the official classes, within limits of nesting and memory. */
public final class OtlpProtobuf {
  /** Messages inside messages. A map inside an attribute takes three, an array two. */
  static final int MAX_DEPTH = 256;

  private OtlpProtobuf() {}

  public static ExportTraceServiceRequest read(InputStream in, MemoryBudget.Lease memory)
      throws IOException {
    ByteString.Output buffered = ByteString.newOutput();
    byte[] chunk = new byte[16 << 10];
    for (int length; (length = in.read(chunk)) >= 0; ) {
      memory.charge(length);
      buffered.write(chunk, 0, length);
    }
    ByteString body = buffered.toByteString();
    // Once for the decoded text, and once for the form in which it is stored.
    memory.charge(2L * body.size());
    try {
      measure(body.newCodedInput(), ExportTraceServiceRequest.getDescriptor(), 0, memory);
      return parse(ExportTraceServiceRequest.parser(), body.newCodedInput());
    } catch (InvalidProtocolBufferException e) {
      throw Refusal.invalid("the body is not OTLP protobuf: " + e.getMessage());
    }
  }

  /** Decodes what the store holds. */
  public static <T> T stored(Parser<T> parser, byte[] bytes) {
    try {
      return parse(parser, CodedInputStream.newInstance(bytes));
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the store is damaged", e);
    }
  }

  static Refusal tooDeep() {
    return Refusal.invalid("the data is nested deeper than the limit of " + MAX_DEPTH + " levels");
  }

  private static <T> T parse(Parser<T> parser, CodedInputStream in)
      throws InvalidProtocolBufferException {
    in.setRecursionLimit(MAX_DEPTH);
    return parser.parseFrom(in);
  }

  /** Charges for every object that decoding will make, before any is made. */
  private static void measure(
      CodedInputStream in, Descriptor type, int depth, MemoryBudget.Lease memory)
      throws IOException {
    if (depth > MAX_DEPTH) {
      throw tooDeep();
    }
    memory.charge(MemoryBudget.BYTES_PER_MESSAGE);
    for (int tag; (tag = in.readTag()) != 0; ) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      int wireType = WireFormat.getTagWireType(tag);
      if (wireType == WireFormat.WIRETYPE_START_GROUP
          || wireType == WireFormat.WIRETYPE_END_GROUP) {
        throw new InvalidProtocolBufferException("it holds a group, and OTLP has none.");
      }
      if (field == null || wireType != field.getLiteType().getWireType()) {
        memory.charge(2 * MemoryBudget.BYTES_PER_MESSAGE);
        in.skipField(tag);
      } else if (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE) {
        int outer = in.pushLimit(in.readRawVarint32());
        measure(in, field.getMessageType(), depth + 1, memory);
        in.popLimit(outer);
      } else {
        memory.charge(field.isRepeated() ? MemoryBudget.BYTES_PER_MESSAGE : 0);
        in.skipField(tag);
      }
    }
  }
}
