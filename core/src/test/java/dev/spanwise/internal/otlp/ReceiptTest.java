package dev.spanwise.internal.otlp;

import static dev.spanwise.Builders.sendingTo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.spanwise.Spanwise;
import dev.spanwise.TraceStats;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.LoopbackServer;
import java.io.IOException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spans count as exported only if a receiver says that it took them. */
class ReceiptTest extends WithReceiver {
  private static int answer(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    if (type != null) {
      exchange.getResponseHeaders().set("Content-Type", type);
    }
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body);
    return status;
  }

  private void redirect(int status, String location) {
    receiver.answer =
        (request, exchange) -> {
          if (request.target().getPath().startsWith("/login")) {
            return answer(exchange, 200, "text/html", "<h1>Sign in</h1>".getBytes(UTF_8));
          }
          exchange.getResponseHeaders().set("Location", location);
          return status;
        };
  }

  @ParameterizedTest
  @CsvSource({
    "200, text/html, <html><body>Sign in</body></html>, UTF-8",
    "200, 'TEXT/HTML; charset=utf-8', Please sign in, UTF-8",
    "203, application/xhtml+xml, <?xml version='1.0'?><html/>, UTF-8",
    "200, , '\ufeff\n <!DOCTYPE html>', UTF-8",
    "200, , <html>, UTF-16",
    "200, application/x-protobuf, <html>, UTF-8",
    "200, application/json, <html>, UTF-8",
    "202, text/plain, Your session has expired., UTF-8",
    "200, text/html, {{ head }}<html>, UTF-8",
    "200, image/gif, GIF89a, UTF-8"
  })
  void aPageIsNoReceipt(int status, String type, String body, Charset charset) {
    receiver.answer = (request, exchange) -> answer(exchange, status, type, body.getBytes(charset));
    try (Spanwise spanwise = sendingTo(receiver).build()) {
      makeSpans(spanwise, 3);
      assertThat(spanwise.flush()).isFalse();
      assertThat(spanwise.stats().exported()).isZero();
      assertThat(spanwise.stats().dropped()).containsEntry("refused", 3L);
    }
    assertThat(receiver.requests).hasSize(1);
    assertThat(warnings.lines.get(0)).contains(receiver.url() + "/v1/traces answered", "a page");
  }

  @ParameterizedTest
  @CsvSource({
    "200, text/html, ''",
    "200, text/html, OK",
    "202, text/plain, 'Accepted\n'",
    "200, text/plain, {}",
    "200, text/plain, '[{\"status\":202}]'",
    "200, text/plain, Success!",
    "202, text/plain, 202 Accepted",
    "200, application/json, '{\"partialSuccess\":{}}'",
    "200, application/json, null",
    "200, application/x-protobuf, unreadable"
  })
  void whatAProgramAnswersIs(int status, String type, String body) {
    receiver.answer = (request, exchange) -> answer(exchange, status, type, body.getBytes(UTF_8));
    assertThat(send(sendingTo(receiver), 3).exported()).isEqualTo(3);
    assertThat(warnings.lines).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2000, identity", "0, gzip"})
  void aPageIsKnownAfterBlankLinesAndUnderAFalseEncoding(int blankLines, String encoding) {
    byte[] page = ("\n".repeat(blankLines) + "<html>Sign in</html>").getBytes(UTF_8);
    receiver.answer =
        (request, exchange) -> {
          exchange.getResponseHeaders().set("Content-Encoding", encoding);
          return answer(exchange, 200, "text/html", page);
        };
    assertThat(send(sendingTo(receiver), 3).dropped()).containsEntry("refused", 3L);
  }

  @Test
  void aPartialSuccessInProtobufIsCountedUnderAnyType() {
    receiver.answer =
        (request, exchange) -> answer(exchange, 200, "text/plain", new byte[] {0x0A, 2, 0x08, 2});
    assertThat(send(sendingTo(receiver), 3).exported()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"application/json", "application/x-protobuf", ","})
  void aPartialSuccessInJsonIsCounted(String type) {
    String body = "{\"partialSuccess\": {\"rejectedSpans\": \"2\", \"errorMessage\": \"too old\"}}";
    receiver.answer = (request, exchange) -> answer(exchange, 200, type, body.getBytes(UTF_8));
    TraceStats stats = send(sendingTo(receiver), 3);
    assertThat(stats.exported()).isEqualTo(1);
    assertThat(stats.dropped()).containsEntry("refused", 2L);
    assertThat(warnings.lines).singleElement().asString().endsWith("too old");
  }

  @ParameterizedTest
  @CsvSource({
    "302, /login?token=hunter2, '/login, which answered 200 with a page'",
    "307, /login;session=hunter2, '/login, which answered 200 with a page'",
    "303, /login?token=hunter2, a redirect to /login that is not followed",
    "302, /again, a redirect to /again that is not followed",
    "301, ftp://bob:hunter2@127.0.0.1/, a redirect to ftp://127.0.0.1/ that"
  })
  void aRedirectThatLeadsToNoReceiverIsNamed(int status, String location, String words) {
    redirect(status, location);
    assertThat(send(sendingTo(receiver), 3).dropped()).containsEntry("refused", 3L);
    assertThat(warnings.lines).singleElement().asString().contains(words).doesNotContain("hunter2");
  }

  @Test
  void aRedirectToWhereNobodyListensIsNamed() throws IOException {
    String nowhere = "http://127.0.0.1:" + LoopbackServer.freePort() + "/login";
    redirect(302, nowhere);
    assertThat(send(sendingTo(receiver), 3).dropped()).containsEntry("unreachable", 3L);
    assertThat(warnings.lines).singleElement().asString().contains("redirected to " + nowhere);
  }
}
