package dev.spanwise.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a connection is used again, against a server that writes exactly the bytes it is given. */
@Timeout(60)
class KeptConnectionTest {
  private static final String OK = "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n";

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> connections = new CopyOnWriteArrayList<>();

  /** The number of the connection and the body, for each whole request. */
  private final List<String> requests = new CopyOnWriteArrayList<>();

  /** When none is left, the answer is 200. */
  private final Queue<String> answers = new ConcurrentLinkedQueue<>();

  private ServerSocket server;
  private HttpSender sender;

  private void start(boolean secure) throws Exception {
    Tls tls = null;
    if (secure) {
      HeldCertificate own =
          new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").build();
      tls = new Tls(List.of(own.certificate()), null);
      server =
          new HandshakeCertificates.Builder()
              .heldCertificate(own)
              .build()
              .sslContext()
              .getServerSocketFactory()
              .createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    } else {
      server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    }
    URI url = URI.create((secure ? "https" : "http") + "://127.0.0.1:" + server.getLocalPort());
    Settings none = new Settings(Map.of(), Map.of(), Map.of(), new Log());
    sender = new HttpSender(url, Map.of(), Map.of(), tls, none);
    var unused = threads.submit(this::accept);
  }

  private Void accept() throws IOException {
    while (true) {
      Socket connection = server.accept();
      connection.setTcpNoDelay(true);
      connections.add(connection);
      int number = connections.size();
      var unused = threads.submit(() -> serve(connection, number));
    }
  }

  private Void serve(Socket connection, int number) throws IOException {
    try (connection) {
      var in = new BufferedReader(new InputStreamReader(connection.getInputStream(), ISO_8859_1));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        String body = line.isEmpty() ? in.readLine() : null;
        if (body != null) {
          requests.add(number + ":" + body);
          write(connection, answers.isEmpty() ? OK : answers.remove());
        }
      }
      return null;
    }
  }

  private static void write(Socket connection, String text) throws IOException {
    connection.getOutputStream().write(text.replace("|", "\r\n").getBytes(ISO_8859_1));
  }

  private int post(String body) throws HttpFailure {
    byte[] line = (body + "\n").getBytes(ISO_8859_1);
    return sender.post(line, line.length, SECONDS.toNanos(20)).status();
  }

  @AfterEach
  void stop() throws IOException {
    sender.close();
    server.close();
    threads.shutdownNow();
  }

  @ParameterizedTest
  @CsvSource({
    "HTTP/1.1 200 OK|Content-Length: 0||, 1",
    "HTTP/1.1 204 No Content||, 1",
    "HTTP/1.1 429 Slow Down|Content-Length: 0||, 1",
    "HTTP/1.1 200 OK|Content-Length: 0|||, 2",
    "HTTP/1.1 200 OK|Content-Length: 1||{}, 2",
    "HTTP/1.1 204 No Content||{}, 2",
    "HTTP/1.1 204 No Content|Content-Length: 2||, 2",
    "HTTP/1.1 408 Request Time-out|Content-Length: 0||, 2",
    "HTTP/1.1 502 Bad Gateway|Content-Length: 0||, 2",
    "HTTP/1.1 500 Oops|Content-Length: 0||, 2"
  })
  void onlyACleanExchangeKeepsTheConnection(String answer, int next) throws Exception {
    start(false);
    answers.add(answer);
    assertThat(post("a")).isEqualTo(Integer.parseInt(answer.substring(9, 12)));
    assertThat(post("b")).isEqualTo(200);
    assertThat(requests).containsExactly("1:a", next + ":b");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatArrivesOnAnIdleConnectionIsNoAnswer(boolean secure) throws Exception {
    start(secure);
    post("a");
    post("b");
    write(connections.get(0), "HTTP/1.1 400 Bad Request|Content-Length: 0||");
    Thread.sleep(50);
    assertThat(post("c")).isEqualTo(200);
    assertThat(requests).containsExactly("1:a", "1:b", "2:c");
  }

  @Test
  void a408ThatCrossesTheRequestIsMetOnANewConnection() throws Exception {
    start(false);
    post("a");
    answers.add("HTTP/1.1 408 Request Time-out|Connection: close|Content-Length: 0||");
    assertThat(post("b")).isEqualTo(200);
    assertThat(requests).containsExactly("1:a", "1:b", "2:b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"|", "{}", "2|{}|0||"})
  void spareBytesThatCrossTheRequestAreSkipped(String spare) throws Exception {
    start(false);
    post("a");
    answers.add(spare + OK);
    assertThat(post("b")).isEqualTo(200);
    post("c");
    assertThat(requests).containsExactly("1:a", "1:b", "2:c");
  }

  @Test
  void aHalfWrittenRequestIsNeverContinued() throws Exception {
    start(false);
    post("a");
    assertThatThrownBy(() -> sender.post(new byte[0], 5, SECONDS.toNanos(20)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(post("b")).isEqualTo(200);
    assertThat(requests).containsExactly("1:a", "2:b");
  }

  @Test
  void anInterruptNeitherLosesARequestNorIsSwallowed() throws Exception {
    start(false);
    Thread.currentThread().interrupt();
    int status = post("a");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(status).isEqualTo(200);
  }
}
