package dev.spanwise.internal.http;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Reads HTTP/1.1 answers from a connection, within limits. */
public final class ReplyReader {
  /** After decompression too. */
  static final int MAX_BODY = 4 << 20;

  private static final int MAX_HEAD = 64 << 10;
  private static final String VERSION = "HTTP/1.";

  private final InputStream in;
  private final byte[] buffer = new byte[4096];
  private int position;
  private int end;
  private int headLeft;
  private boolean reusable;
  private boolean begun;
  private boolean hasAnswered;

  public ReplyReader(InputStream in) {
    this.in = in;
  }

  /** Returns whether another request may follow the last answer on this connection. */
  boolean isReusable() throws IOException {
    return reusable && position == end && in.available() == 0;
  }

  /** Returns whether any byte of the last answer came. */
  boolean hasBegun() {
    return begun;
  }

  /** A successful answer to {@code CONNECT} has no body, whatever its headers say. */
  public HttpReply read(boolean toConnect) throws IOException {
    reusable = false;
    begun = false;
    headLeft = MAX_HEAD;
    boolean framed = true;
    String statusLine;
    int status;
    Map<String, String> headers;
    do {
      statusLine = line();
      // What trails an answer can arrive so late that the next request has already left.
      while (statusLine.isEmpty() || (hasAnswered && !statusLine.startsWith(VERSION))) {
        framed = false;
        int start = statusLine.indexOf(VERSION);
        statusLine = start < 0 ? line() : statusLine.substring(start);
      }
      if (!statusLine.startsWith(VERSION) || statusLine.length() < 12) {
        throw notHttp();
      }
      status = number(statusLine.substring(9, 12), 10);
      headers = headers();
    } while (status / 100 == 1);
    boolean bodiless = toConnect || status == 204 || status == 304;
    byte[] body = bodiless ? new byte[0] : body(headers);
    if (body.length > 0 && "gzip".equalsIgnoreCase(headers.get("content-encoding"))) {
      body = unzip(body);
    }
    framed &= bodiless ? !announcesBody(headers) : isChunked(headers) || hasLength(headers);
    String connection = headers.getOrDefault("connection", "").toLowerCase(Locale.ROOT);
    hasAnswered = true;
    reusable = framed && statusLine.startsWith("HTTP/1.1") && !connection.contains("close");
    return new HttpReply(status, headers, body);
  }

  private static boolean isChunked(Map<String, String> headers) {
    String encodings = headers.getOrDefault("transfer-encoding", "");
    return encodings.toLowerCase(Locale.ROOT).contains("chunked");
  }

  private static boolean hasLength(Map<String, String> headers) {
    return headers.containsKey("content-length");
  }

  private static boolean announcesBody(Map<String, String> headers) {
    return isChunked(headers) || !headers.getOrDefault("content-length", "0").equals("0");
  }

  private Map<String, String> headers() throws IOException {
    Map<String, String> headers = new HashMap<>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      int colon = line.indexOf(':');
      if (colon > 0) {
        String name = line.substring(0, colon).strip().toLowerCase(Locale.ROOT);
        String value = line.substring(colon + 1).strip();
        headers.put(name, headers.containsKey(name) ? headers.get(name) + "," + value : value);
      }
    }
    return headers;
  }

  private byte[] body(Map<String, String> headers) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    String length = headers.get("content-length");
    if (isChunked(headers)) {
      for (int size = chunkSize(); size > 0; size = chunkSize()) {
        copy(size, body);
        line();
      }
      headers();
    } else if (length != null) {
      copy(number(length.split(",", -1)[0], 10), body);
    } else {
      while (position < end || fill()) {
        copy(end - position, body);
      }
    }
    return body.toByteArray();
  }

  private int chunkSize() throws IOException {
    headLeft = MAX_HEAD;
    return number(line().split(";", -1)[0], 16);
  }

  private void copy(int count, ByteArrayOutputStream body) throws IOException {
    if (count > MAX_BODY - body.size()) {
      throw tooLarge();
    }
    while (count > 0) {
      need();
      int available = Math.min(count, end - position);
      body.write(buffer, position, available);
      position += available;
      count -= available;
    }
  }

  private static byte[] unzip(byte[] zipped) throws ProtocolException {
    byte[] body;
    try (InputStream unzipped = new GZIPInputStream(new ByteArrayInputStream(zipped))) {
      body = unzipped.readNBytes(MAX_BODY + 1);
    } catch (IOException broken) {
      return zipped; // a proxy may have unpacked a page and kept its header
    }
    if (body.length > MAX_BODY) {
      throw tooLarge();
    }
    return body;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    while (true) {
      need();
      char c = (char) (buffer[position++] & 0xFF);
      if (--headLeft < 0 || (!hasAnswered && headLeft == MAX_HEAD - 1 && c < '\n')) {
        throw notHttp();
      } else if (c == '\n') {
        return line.toString();
      } else if (c != '\r') {
        line.append(c);
      }
    }
  }

  private void need() throws IOException {
    if (position == end && !fill()) {
      throw new EOFException("the connection closed without a whole answer");
    }
  }

  private boolean fill() throws IOException {
    position = 0;
    end = Math.max(0, in.read(buffer));
    begun |= end > 0;
    return end > 0;
  }

  private static int number(String digits, int radix) throws ProtocolException {
    long number;
    try {
      number = Long.parseLong(digits.strip(), radix);
    } catch (NumberFormatException malformed) {
      number = -1;
    }
    if (number < 0) {
      throw notHttp();
    }
    return (int) Math.min(number, Integer.MAX_VALUE);
  }

  private static ProtocolException notHttp() {
    return new ProtocolException("the answer is not HTTP/1.1; is that a gRPC or a TLS port?");
  }

  private static ProtocolException tooLarge() {
    return new ProtocolException("the answer is larger than " + (MAX_BODY >> 20) + " MB");
  }
}
