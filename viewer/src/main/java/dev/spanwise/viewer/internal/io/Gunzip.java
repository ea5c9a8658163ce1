package dev.spanwise.viewer.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Decompresses any number of gzip members, up to a size. */
public final class Gunzip extends GZIPInputStream {
  private boolean reading;

  private Gunzip(InputStream in) throws IOException {
    super(in, 16 << 10);
  }

  public static InputStream of(InputStream in, long limit) throws IOException {
    return new LimitedStream(new Gunzip(in), limit);
  }

  /** The JDK calls this again for each member, so a row of empty ones would overflow the stack. */
  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (reading) {
      return 0;
    }
    reading = true;
    try {
      int read;
      do {
        read = super.read(buffer, offset, length);
      } while (read == 0 && length > 0);
      return read;
    } finally {
      reading = false;
    }
  }
}
