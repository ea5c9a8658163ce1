package dev.spanwise.internal.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Compresses bodies into one reused buffer. */
public final class Gzip extends ByteArrayOutputStream {
  private static final int MAX_KEPT = 4 << 20;

  public void compress(byte[] body, int length) {
    reset();
    if (buf.length > MAX_KEPT) {
      buf = new byte[0];
    }
    try (GZIPOutputStream zip = new Fastest(this)) {
      zip.write(body, 0, length);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Returns the buffer, whose first {@link #size} bytes are the result. */
  public byte[] buffer() {
    return buf;
  }

  /** Spans repeat themselves so much that higher levels gain little for their time. */
  private static final class Fastest extends GZIPOutputStream {
    Fastest(OutputStream out) throws IOException {
      super(out, 8192);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
