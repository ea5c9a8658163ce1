package dev.spanwise.internal.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.http.HttpReply;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the body of an answer says: a partial success, or the reason for a refusal. A body that
 * cannot be read says nothing, and the status stands alone.
 */
public record OtlpAnswer(long rejectedSpans, String message) {
  private static final OtlpAnswer NOTHING = new OtlpAnswer(0, "");
  private static final int MAX_MESSAGE = 300;

  public static OtlpAnswer of(HttpReply reply) {
    String type = reply.type();
    if (reply.body().length == 0 || reply.isSuccess() != reply.isReceipt()) {
      return NOTHING;
    } else if (reply.isSuccess() && reply.isJson()) {
      return readJson(new String(reply.body(), UTF_8));
    } else if (!reply.isSuccess() && (type.startsWith("text/") || type.contains("json"))) {
      return new OtlpAnswer(0, text(ByteBuffer.wrap(reply.body())));
    }
    try {
      return read(ByteBuffer.wrap(reply.body()), reply.isSuccess());
    } catch (BufferUnderflowException | IllegalArgumentException malformed) {
      return NOTHING;
    }
  }

  /** Some receivers answer in JSON whatever they were sent. Its numbers may be in quotes. */
  private static OtlpAnswer readJson(String json) {
    if (!json.contains("partial")) {
      return NOTHING;
    }
    String number = member(json, "rejected(?:S|_s)pans", "\"?(\\d{1,18})");
    String message = member(json, "error(?:M|_m)essage", "\"((?:[^\"\\\\]|\\\\.){0,150}+)");
    return new OtlpAnswer(number.isEmpty() ? 0 : Long.parseLong(number), message);
  }

  private static String member(String json, String name, String value) {
    Matcher member = Pattern.compile("\"" + name + "\"\\s*+:\\s*+" + value).matcher(json);
    return member.find() ? Text.cut(member.group(1), MAX_MESSAGE) : "";
  }

  /** A {@code Status} and a partial success both have a number in field 1 and a message in 2. */
  private static OtlpAnswer read(ByteBuffer in, boolean wrapped) {
    long number = 0;
    String message = "";
    while (in.hasRemaining()) {
      long tag = varint(in);
      switch ((int) (tag & 7)) {
        case 0 -> {
          long value = varint(in);
          number = tag >>> 3 == 1 ? value : number;
        }
        case 1 -> take(in, 8);
        case 5 -> take(in, 4);
        case 2 -> {
          ByteBuffer field = take(in, varint(in));
          if (wrapped && tag >>> 3 == 1) {
            return read(field, false);
          }
          message = tag >>> 3 == 2 ? text(field) : message;
        }
        default -> throw new IllegalArgumentException("not protobuf");
      }
    }
    return wrapped ? NOTHING : new OtlpAnswer(number, message);
  }

  private static ByteBuffer take(ByteBuffer in, long length) {
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer field = in.slice(in.position(), (int) length);
    in.position(in.position() + (int) length);
    return field;
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private static String text(ByteBuffer utf8) {
    return UTF_8.decode(utf8.slice(0, Math.min(utf8.limit(), MAX_MESSAGE))).toString().strip();
  }
}
