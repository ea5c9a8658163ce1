package dev.spanwise.viewer.internal.http;

import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GuardTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String APP = "http://localhost:3000";

  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  /** Over a bare socket to the test's own viewer, since HttpClient lets no caller set Host. */
  private int status(String requestLine, String... headers) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(viewer.url).getPort())) {
      socket.setSoTimeout(20_000);
      socket
          .getOutputStream()
          .write(
              (requestLine + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n")
                  .getBytes(UTF_8));
      return Integer.parseInt(
          new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }
  }

  @Test
  void servesOnlyLoopbackNames() throws IOException {
    for (String host : List.of("localhost:4318", "LOCALHOST", "127.0.0.1:1", "[::1]:4318")) {
      assertThat(status("GET /api/traces", "Host: " + host)).as(host).isEqualTo(200);
    }
    for (String host :
        List.of("other.example", "localhost.other.example", "127.0.0.1.other.example:4318")) {
      assertThat(status("GET /api/traces", "Host: " + host)).as(host).isEqualTo(403);
    }
  }

  @Test
  void refusesPagesOfOtherOrigins() {
    byte[] file = Samples.json(request("shop", span(1, 1, 0, "a", 0, 1))).getBytes(UTF_8);
    for (String origin : List.of("https://other.example", APP, "null")) {
      assertThat(viewer.call("POST", "/api/import", file, "Origin", origin).statusCode())
          .isEqualTo(403);
    }
    assertThat(viewer.find("")).isEmpty();
    assertThat(viewer.call("POST", "/api/import", file, "Origin", viewer.url).statusCode())
        .isEqualTo(200);
  }

  @Test
  void anAllowedOriginMaySendButNotRead() throws IOException {
    viewer.guard = new Guard("", Set.of(APP));
    viewer.restart();
    var preflight = viewer.call("OPTIONS", "/v1/traces", new byte[0], "Origin", APP);
    assertThat(preflight.statusCode()).isEqualTo(204);
    assertThat(preflight.headers().firstValue("Access-Control-Allow-Origin")).contains(APP);
    assertThat(
            viewer
                .call(
                    "POST",
                    "/v1/traces",
                    new byte[0],
                    "Origin",
                    APP,
                    "Content-Type",
                    Exchange.PROTOBUF)
                .statusCode())
        .isEqualTo(200);
    assertThat(viewer.get("/api/traces", "Origin", APP).statusCode()).isEqualTo(403);
  }

  @Test
  void aTokenGuardsEveryPath() throws IOException {
    viewer.guard = new Guard(TOKEN, Set.of());
    viewer.restart();
    for (String path :
        List.of("/", "/?token=wrong", "/assets/app.js", "/api/traces", "/v1/traces")) {
      assertThat(viewer.get(path).statusCode()).as(path).isEqualTo(401);
      assertThat(viewer.get(path, "Authorization", "Bearer wrong").statusCode()).isEqualTo(401);
    }
    assertThat(status("GET /api/traces", "Host: team.example", "Authorization: bearer " + TOKEN))
        .isEqualTo(200);

    var entry = viewer.get("/?token=" + TOKEN);
    assertThat(entry.headers().firstValue("Location")).contains("/");
    String cookie = entry.headers().firstValue("Set-Cookie").orElseThrow();
    assertThat(cookie).contains("HttpOnly");
    assertThat(
            viewer
                .get("/api/traces", "Cookie", cookie.substring(0, cookie.indexOf(';')))
                .statusCode())
        .isEqualTo(200);
  }

  @Test
  void everyAnswerCarriesAStrictPolicy() {
    for (String path : List.of("/", "/api/traces", "/nothing")) {
      assertThat(viewer.get(path).headers().firstValue("Content-Security-Policy").orElseThrow())
          .startsWith("default-src 'none'; script-src 'self';")
          .doesNotContain("unsafe");
    }
  }

  @Test
  void servesNoOtherFileOfTheJar() throws IOException {
    assertThat(status("GET /assets/app.js", "Host: localhost")).isEqualTo(200);
    assertThat(status("GET /assets/../schema/1.sql", "Host: localhost")).isEqualTo(404);
    assertThat(status("GET /assets/%2e%2e/Main.class", "Host: localhost")).isIn(400, 404);
  }

  @Test
  void refusesADeclaredOversizeWithoutWaitingForIt() throws IOException {
    assertThat(
            status(
                "POST /v1/traces",
                "Host: localhost",
                "Content-Type: application/json",
                "Content-Length: 67108865"))
        .isEqualTo(413);
  }
}
