package dev.spanwise.internal.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Writes protobuf into one growing buffer, in one pass. A message gets one byte for its length, and
 * is moved along if it turns out to need more.
 */
final class ProtoWriter {
  private static final int INITIAL = 8 << 10;
  private static final int MAX_KEPT = 4 << 20;
  private static final int MAX_CACHED_LENGTH = 96;

  private byte[] buffer = new byte[INITIAL];
  private int size;

  /** Names and keys are nearly always the same few objects, so their UTF-8 is kept. */
  private final String[] cachedTexts = new String[1024];

  private final byte[][] cachedBytes = new byte[1024][];

  byte[] buffer() {
    return buffer;
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
    if (buffer.length > MAX_KEPT) {
      buffer = new byte[INITIAL];
    }
  }

  private void reserve(int count) {
    if (buffer.length - size < count) {
      buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, size + count + INITIAL));
    }
  }

  /** Opens a message in a field below 16, and returns the mark for {@link #end}. */
  int begin(int field) {
    reserve(2);
    buffer[size] = (byte) (field << 3 | 2);
    size += 2;
    return size;
  }

  void end(int mark) {
    int length = size - mark;
    if (length < 0x80) {
      buffer[mark - 1] = (byte) length;
      return;
    }
    int extra = (31 - Integer.numberOfLeadingZeros(length)) / 7;
    reserve(extra);
    System.arraycopy(buffer, mark, buffer, mark + extra, length);
    size = mark - 1;
    putVarint(length);
    size += length;
  }

  void varint(int field, long value) {
    reserve(11);
    buffer[size++] = (byte) (field << 3);
    putVarint(value);
  }

  /** Leaves out a zero, as protobuf does. */
  void count(int field, int value) {
    if (value != 0) {
      varint(field, value);
    }
  }

  void fixed32(int field, int value) {
    reserve(6);
    putVarint(field << 3 | 5);
    putInt(size, value);
    size += 4;
  }

  void fixed64(int field, long value) {
    reserve(9);
    buffer[size++] = (byte) (field << 3 | 1);
    putLong(value);
  }

  void spanId(int field, long id) {
    header(field, 8);
    putLong(Long.reverseBytes(id));
  }

  void traceId(int field, long high, long low) {
    header(field, 16);
    putLong(Long.reverseBytes(high));
    putLong(Long.reverseBytes(low));
  }

  void bytes(int field, byte[] bytes) {
    header(field, bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
  }

  /** Half a surrogate pair becomes a question mark, so the result is always valid UTF-8. */
  void string(int field, String text) {
    bytes(field, text.getBytes(UTF_8));
  }

  void repeatedString(int field, String text) {
    if (text.length() > MAX_CACHED_LENGTH) {
      string(field, text);
      return;
    }
    int slot = text.hashCode() & (cachedTexts.length - 1);
    if (!text.equals(cachedTexts[slot])) {
      cachedBytes[slot] = text.getBytes(UTF_8);
      cachedTexts[slot] = text;
    }
    bytes(field, cachedBytes[slot]);
  }

  private void header(int field, int length) {
    reserve(6 + length);
    buffer[size++] = (byte) (field << 3 | 2);
    putVarint(length);
  }

  private void putVarint(long value) {
    for (; (value & ~0x7FL) != 0; value >>>= 7) {
      buffer[size++] = (byte) (value | 0x80);
    }
    buffer[size++] = (byte) value;
  }

  private void putLong(long value) {
    putInt(size, (int) value);
    putInt(size + 4, (int) (value >>> 32));
    size += 8;
  }

  private void putInt(int at, int value) {
    byte[] to = buffer;
    to[at + 3] = (byte) (value >>> 24);
    to[at + 2] = (byte) (value >>> 16);
    to[at + 1] = (byte) (value >>> 8);
    to[at] = (byte) value;
  }
}
