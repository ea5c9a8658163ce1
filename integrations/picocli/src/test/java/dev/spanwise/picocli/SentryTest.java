package dev.spanwise.picocli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.spanwise.Spanwise;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** A command with {@code spanwise-sentry} on its class path, and a stand-in for Sentry. */
class SentryTest {
  @Command(name = "sync")
  static final class Sync implements Runnable {
    @Override
    public void run() {
      throw new IllegalStateException("boom");
    }
  }

  @Test
  void aCommandThatThrowsIsAnErrorAndAMistypedOneIsNot() throws IOException {
    List<String> envelopes = new CopyOnWriteArrayList<>();
    HttpServer sentry =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    sentry.createContext(
        "/api/42/envelope/",
        exchange -> {
          try (exchange;
              InputStream body = new GZIPInputStream(exchange.getRequestBody())) {
            envelopes.add(new String(body.readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(200, -1);
          }
        });
    sentry.start();
    Spanwise spanwise =
        Spanwise.builder()
            .setting("OTEL_TRACES_EXPORTER", "none")
            .setting("SENTRY_DSN", "http://key@127.0.0.1:" + sentry.getAddress().getPort() + "/42")
            .start();
    try (spanwise) {
      assertThat(TracedCommandLine.execute(new CommandLine(new Sync()))).isEqualTo(1);
      assertThat(TracedCommandLine.execute(new CommandLine(new Sync()), "--typo")).isEqualTo(2);
    } finally {
      sentry.stop(0);
    }

    assertThat(envelopes)
        .satisfiesExactly(
            event ->
                assertThat(event)
                    .contains("{\"type\":\"event\"", "\"value\":\"boom\"", "\"handled\":false"),
            failed -> assertThat(failed).contains("\"console.command\"", "\"task\""),
            mistyped -> assertThat(mistyped).contains("\"console.command\"", "InvalidInput"));
  }
}
