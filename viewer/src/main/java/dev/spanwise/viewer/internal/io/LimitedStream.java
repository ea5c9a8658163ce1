package dev.spanwise.viewer.internal.io;

import java.io.IOException;
import java.io.InputStream;

/** Refuses as soon as more than a number of bytes were read. */
public final class LimitedStream extends InputStream {
  private final InputStream in;
  private final long limit;
  private long count;

  public LimitedStream(InputStream in, long limit) {
    this.in = in;
    this.limit = limit;
  }

  public static void check(long size, long limit) {
    if (size > limit) {
      throw Refusal.tooLarge(
          "the data is larger than the limit of %d MiB, counted after decompression"
              .formatted(limit >> 20));
    }
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    if (next >= 0) {
      check(++count, limit);
    }
    return next;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = in.read(buffer, offset, length);
    count += Math.max(read, 0);
    check(count, limit);
    return read;
  }

  /** Never 0: GZIPInputStream takes 0 for the end, and would drop a later gzip member. */
  @Override
  public int available() {
    return 1;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
