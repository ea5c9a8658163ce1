package dev.spanwise.viewer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import dev.spanwise.viewer.internal.formats.Json;
import dev.spanwise.viewer.internal.io.Gunzip;
import dev.spanwise.viewer.internal.io.LimitedStream;
import dev.spanwise.viewer.internal.io.Refusal;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import tools.jackson.core.JsonGenerator;

/** One HTTP request and its answer, with blocking I/O. */
public final class Exchange {
  public static final String JSON = "application/json";
  public static final String PROTOBUF = "application/x-protobuf";

  private static final int RETRY_AFTER_SECONDS = 2;

  private final Request request;
  private final Response response;

  Exchange(Request request, Response response) {
    this.request = request;
    this.response = response;
  }

  String method() {
    return request.getMethod();
  }

  String path() {
    return Request.getPathInContext(request);
  }

  /** Returns "" for a header that is absent. */
  String header(String name) {
    return Objects.requireNonNullElse(request.getHeaders().get(name), "");
  }

  List<String> cookies(String name) {
    return Request.getCookies(request).stream()
        .filter(cookie -> cookie.getName().equals(name))
        .map(cookie -> cookie.getValue())
        .toList();
  }

  Map<String, List<String>> query() {
    try {
      Map<String, List<String>> values = new HashMap<>();
      Request.extractQueryParameters(request, UTF_8)
          .forEach(field -> values.put(field.getName(), field.getValues()));
      return values;
    } catch (RuntimeException e) {
      throw Refusal.invalid("the query is not percent-encoded UTF-8");
    }
  }

  String mediaType() {
    return header("Content-Type").split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }

  boolean isProtobuf() {
    return mediaType().equals(PROTOBUF);
  }

  /** Returns the body, decompressed. The limit holds before decompression and after it. */
  InputStream body(long limit) throws IOException {
    LimitedStream.check(request.getLength(), limit);
    InputStream raw = new LimitedStream(unclosed(Content.Source.asInputStream(request)), limit);
    return switch (header("Content-Encoding").toLowerCase(Locale.ROOT)) {
      case "", "identity" -> raw;
      case "gzip", "x-gzip" -> Gunzip.of(raw, limit);
      default -> throw new Refusal(415, "Content-Encoding must be gzip, or absent");
    };
  }

  /** Closing Jetty's stream before its end would fail the request, and the refusal with it. */
  private static InputStream unclosed(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public void close() {}
    };
  }

  void setHeader(String name, String value) {
    response.getHeaders().put(name, value);
  }

  void send(int status, String contentType, byte[] body) throws IOException {
    response.setStatus(status);
    setHeader("Content-Type", contentType);
    Content.Sink.write(response, true, ByteBuffer.wrap(body));
  }

  /** Streams the answer. Until the writer has filled a buffer, it may still refuse instead. */
  void sendJson(Consumer<JsonGenerator> writer) throws IOException {
    setHeader("Content-Type", JSON);
    OutputStream out = new BufferedOutputStream(Content.Sink.asOutputStream(response), 64 << 10);
    JsonGenerator json = Json.generator(out);
    writer.accept(json);
    json.close();
    out.close();
  }

  /** Answers with a google.rpc.Status, in the encoding of the request. */
  void refuse(Refusal refusal) throws IOException {
    if (refusal.status == 503) {
      setHeader("Retry-After", Integer.toString(RETRY_AFTER_SECONDS));
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    if (isProtobuf()) {
      CodedOutputStream status = CodedOutputStream.newInstance(body);
      status.writeString(2, refusal.getMessage());
      status.flush();
    } else {
      try (JsonGenerator json = Json.generator(body)) {
        json.writeStartObject()
            .writeStringProperty("message", refusal.getMessage())
            .writeEndObject();
      }
    }
    skipBody();
    send(refusal.status, isProtobuf() ? PROTOBUF : JSON, body.toByteArray());
  }

  /**
   * Many clients read no answer until they have sent all, and would see only a reset connection. A
   * body past the limit is not waited for.
   */
  private void skipBody() {
    boolean worthWaiting =
        request.getLength() <= Receiver.MAX_BODY_BYTES && header("Expect").isEmpty();
    try {
      if (worthWaiting) {
        new LimitedStream(Content.Source.asInputStream(request), Receiver.MAX_BODY_BYTES)
            .transferTo(OutputStream.nullOutputStream());
        return;
      }
    } catch (IOException | Refusal e) {
      // The refusal that is on its way says more than this one.
    }
    setHeader("Connection", "close");
  }
}
