package dev.spanwise.internal.http;

import static dev.spanwise.Builders.sendingTo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.spanwise.Builders;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.fixtures.ExitingApp;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.LoopbackServer;
import dev.spanwise.testing.Receiver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsAndProxyTest extends WithReceiver {
  private static final HeldCertificate AUTHORITY =
      new HeldCertificate.Builder().certificateAuthority(0).build();
  private static final HeldCertificate SERVER =
      new HeldCertificate.Builder()
          .signedBy(AUTHORITY)
          .addSubjectAlternativeName("127.0.0.1")
          .addSubjectAlternativeName("collector.test")
          .build();

  private static final String CLIENT_KEY = "OTEL_EXPORTER_OTLP_CLIENT_KEY";
  private static final String CLIENT_CERTIFICATE = "OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE";

  @TempDir Path folder;

  private static Receiver secure(HeldCertificate identity, boolean wantsClientCertificate)
      throws IOException {
    return secure(identity, AUTHORITY, wantsClientCertificate);
  }

  private static Receiver secure(
      HeldCertificate identity, HeldCertificate trusted, boolean wantsClientCertificate)
      throws IOException {
    SSLContext context =
        new HandshakeCertificates.Builder()
            .heldCertificate(identity)
            .addTrustedCertificate(trusted.certificate())
            .build()
            .sslContext();

    HttpsServer server = HttpsServer.create(LoopbackServer.address(0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters ssl = context.getDefaultSSLParameters();
            ssl.setNeedClientAuth(wantsClientCertificate);
            parameters.setSSLParameters(ssl);
          }
        });
    return new Receiver(server);
  }

  private String file(String text, Charset charset) throws IOException {
    return file(text.getBytes(charset));
  }

  private String file(byte[] content) throws IOException {
    return Files.write(Files.createTempFile(folder, "", ""), content).toString();
  }

  private SpanwiseBuilder trusting(String endpoint) throws IOException {
    return sendingTo(endpoint)
        .setting("OTEL_EXPORTER_OTLP_CERTIFICATE", file(AUTHORITY.certificatePem(), UTF_8));
  }

  @ParameterizedTest
  @CsvSource({"EC, UTF-8", "RSA, UTF-16"})
  void anOwnAuthorityAndAClientCertificateHoweverTheyWereSaved(String algorithm, Charset charset)
      throws IOException {
    HeldCertificate.Builder builder = new HeldCertificate.Builder().signedBy(AUTHORITY);
    HeldCertificate client = (algorithm.equals("RSA") ? builder.rsa2048() : builder).build();
    String both =
        "\ufeffa comment\r\n"
            + (client.privateKeyPkcs8Pem() + client.certificatePem()).replace("\n", " \r\n");
    try (Receiver server = secure(SERVER, true)) {
      send(
          trusting("https://127.0.0.1:" + server.port())
              .setting("OTEL_EXPORTER_OTLP_CLIENT_KEY", file(both, charset))
              .setting("OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE", file(both, charset)),
          2);
      assertThat(warnings.lines).isEmpty();
      assertThat(server.spans()).hasSize(2);
    }
  }

  @Test
  void aServerThatIsNotTrustedOrHasAnotherNameGetsNothing() throws IOException {
    HeldCertificate other =
        new HeldCertificate.Builder()
            .signedBy(AUTHORITY)
            .addSubjectAlternativeName("other.test")
            .build();
    try (Receiver untrusted = secure(SERVER, false);
        Receiver misnamed = secure(other, false)) {
      send(sendingTo("https://127.0.0.1:" + untrusted.port()), 1);
      send(trusting("https://127.0.0.1:" + misnamed.port()), 1);
      assertThat(untrusted.requests).isEmpty();
      assertThat(misnamed.requests).isEmpty();
      assertThat(warnings.lines.get(0)).contains("certification path");
      assertThat(warnings.lines.get(1)).contains("subject alternative name");
    }
  }

  @Test
  void aFileThatCannotBeUsedIsNamedWithTheCause() throws IOException {
    HeldCertificate client = new HeldCertificate.Builder().rsa2048().build();
    send(
        sendingTo(receiver)
            .setting("OTEL_EXPORTER_OTLP_CERTIFICATE", folder.resolve("missing.pem").toString())
            .setting("OTEL_EXPORTER_OTLP_CLIENT_KEY", file(client.privateKeyPkcs1Pem(), UTF_8))
            .setting("OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE", file(client.certificatePem(), UTF_8)),
        1);
    assertThat(warnings.lines).hasSize(2);
    assertThat(warnings.lines.get(0)).contains("OTLP_CERTIFICATE", "missing.pem", "no such file");
    assertThat(warnings.lines.get(1)).contains("CLIENT_KEY", "openssl pkcs8");
  }

  @Test
  void derFilesAreRead() throws Exception {
    HeldCertificate client = new HeldCertificate.Builder().signedBy(AUTHORITY).build();
    try (Receiver server = secure(SERVER, true)) {
      send(
          sendingTo("https://127.0.0.1:" + server.port())
              .setting("OTEL_EXPORTER_OTLP_CERTIFICATE", file(AUTHORITY.certificate().getEncoded()))
              .setting(CLIENT_KEY, file(client.keyPair().getPrivate().getEncoded()))
              .setting(CLIENT_CERTIFICATE, file(client.certificate().getEncoded())),
          1);
      assertThat(warnings.lines).isEmpty();
      assertThat(server.spans()).hasSize(1);
    }
  }

  @Test
  void aChainOutOfOrderIsNamedAndStillUsed() throws IOException {
    HeldCertificate root = new HeldCertificate.Builder().certificateAuthority(1).build();
    HeldCertificate issuer =
        new HeldCertificate.Builder().certificateAuthority(0).signedBy(root).build();
    HeldCertificate client = new HeldCertificate.Builder().rsa2048().signedBy(issuer).build();
    String chain =
        Stream.of(root, issuer, SERVER, client, client)
            .map(HeldCertificate::certificatePem)
            .collect(joining());
    try (Receiver server = secure(SERVER, root, true)) {
      send(
          trusting("https://127.0.0.1:" + server.port())
              .setting(CLIENT_KEY, file(client.privateKeyPkcs8Pem(), UTF_8))
              .setting(CLIENT_CERTIFICATE, file(chain, UTF_8)),
          1);
      assertThat(warnings.lines).singleElement().asString().startsWith(CLIENT_CERTIFICATE);
      assertThat(server.spans()).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "CLIENT_KEY, another key, not the key of a certificate",
    "CLIENT_KEY, a certificate, no BEGIN PRIVATE KEY",
    "CLIENT_CERTIFICATE, another key, no BEGIN CERTIFICATE",
    "CLIENT_CERTIFICATE, half a certificate, no END line",
    "CLIENT_CERTIFICATE, a folder, cannot be used",
    "CERTIFICATE, a binary key, no certificate as PEM or DER",
    "CERTIFICATE, nothing, no BEGIN CERTIFICATE"
  })
  void aBadFileCostsOnlyItself(String suffix, String content, String cause) throws IOException {
    HeldCertificate client = new HeldCertificate.Builder().signedBy(AUTHORITY).build();
    String bad =
        switch (content) {
          case "another key" -> file(SERVER.privateKeyPkcs8Pem(), UTF_8);
          case "a certificate" -> file(client.certificatePem(), UTF_8);
          case "half a certificate" -> file(client.certificatePem().substring(0, 200), UTF_8);
          case "a binary key" -> file(client.keyPair().getPrivate().getEncoded());
          case "a folder" -> folder.toString();
          default -> file("", UTF_8);
        };
    // Beside a good twin nothing is lost. Without one, the authority is still trusted.
    for (String twin : suffix.startsWith("CLIENT") ? List.of("TRACES_", "") : List.of("TRACES_")) {
      warnings.lines.clear();
      try (Receiver server = secure(SERVER, !twin.isEmpty())) {
        send(
            trusting("https://127.0.0.1:" + server.port())
                .setting(CLIENT_KEY, file(client.privateKeyPkcs8Pem(), UTF_8))
                .setting(CLIENT_CERTIFICATE, file(client.certificatePem(), UTF_8))
                .setting("OTEL_EXPORTER_OTLP_" + twin + suffix, bad),
            1);
        assertThat(warnings.lines).singleElement().asString().contains(twin + suffix, cause);
        assertThat(server.spans()).hasSize(1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "otel_collector, otel_collector, true",
    "OTEL_collector.corp.test., otel_Collector.corp.test, true",
    "otel_collector.corp.test, *.corp.test, true",
    "collector.test., collector.test, true",
    "otel_collector, other_collector, false",
    "otel_collector, *, false",
    "otel_collector.test, *.test, false",
    "a.otel_collector.corp.test, *.corp.test, false"
  })
  void aNameThatTheJdkRefusesIsStillHeldAgainstTheCertificate(
      String host, String certified, boolean matches) throws Exception {
    HeldCertificate identity =
        new HeldCertificate.Builder()
            .signedBy(AUTHORITY)
            .addSubjectAlternativeName(certified)
            .build();
    ExecutorService threads = Executors.newCachedThreadPool();
    try (Receiver server = secure(identity, false);
        ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var unused = threads.submit(() -> tunnel(proxy.accept(), server.port(), threads));
      Map<String, String> environment = Map.of("https_proxy", "127.0.0.1:" + proxy.getLocalPort());
      send(Builders.in(environment, trusting("https://" + host + ":4318")), 1);
      assertThat(server.requests).hasSize(matches ? 1 : 0);
      assertThat(warnings.lines)
          .hasSize(matches ? 0 : 1)
          .allMatch(line -> line.contains("no subject alternative name that matches"));
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void aHostThatJavaExemptsGoesPastTheProxyOfTheEnvironmentToo() throws Exception {
    try (Receiver proxy = new Receiver()) {
      Map<String, String> environment =
          Map.of(
              "OTEL_EXPORTER_OTLP_ENDPOINT", "http://collector.test:" + receiver.port(),
              "HTTP_PROXY", proxy.url(),
              "JAVA_TOOL_OPTIONS",
                  "-Dhttp.proxyHost=127.0.0.1 -Dhttp.nonProxyHosts=collector.test"
                      + (" -Dhttp.proxyPort=" + proxy.port())
                      + (" -Djdk.net.hosts.file=" + file("127.0.0.1 collector.test", UTF_8)));
      assertThat(Programs.withHeap("64m", environment, ExitingApp.class, "return").awaitExit())
          .isZero();
      assertThat(proxy.requests).isEmpty();
      assertThat(receiver.names()).containsExactly("work");
    }
  }

  @Test
  void aPlainRequestGoesToTheProxyOfTheEnvironmentWithItsCredentials() {
    String proxy = receiver.url().replace("//", "//u:p@");
    send(
        Builders.in(
            Map.of("HTTP_PROXY", proxy, "no_proxy", "other.test"),
            sendingTo("http://otel_collector.test:4318")),
        1);
    assertThat(receiver.requests.get(0).target())
        .hasToString("http://otel_collector.test:4318/v1/traces");
    assertThat(receiver.requests.get(0).headers())
        .containsEntry("Proxy-authorization", List.of("Basic dTpw"));
  }

  @Test
  void loopbackGoesPastTheProxyOfTheEnvironment() {
    try (Receiver proxy = new Receiver()) {
      send(Builders.in(Map.of("http_proxy", proxy.url()), sendingTo(receiver)), 1);
      assertThat(proxy.requests).isEmpty();
      assertThat(receiver.spans()).hasSize(1);
    }
  }

  @Test
  void tlsIsTunnelledThroughTheProxyOfTheJvm() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    try (Receiver server = secure(SERVER, false);
        ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Future<String> asked = threads.submit(() -> tunnel(proxy.accept(), server.port(), threads));
      System.setProperty("https.proxyHost", "127.0.0.1");
      System.setProperty("https.proxyPort", Integer.toString(proxy.getLocalPort()));
      send(trusting("https://collector.test"), 1);
      assertThat(asked.get()).startsWith("CONNECT collector.test:443 HTTP/1.1");
      assertThat(server.spans()).hasSize(1);
    } finally {
      System.clearProperty("https.proxyHost");
      System.clearProperty("https.proxyPort");
      threads.shutdownNow();
    }
  }

  private static String tunnel(Socket client, int port, ExecutorService threads)
      throws IOException {
    try (client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        head.append((char) client.getInputStream().read());
      }
      client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
      var unused =
          threads.submit(() -> server.getInputStream().transferTo(client.getOutputStream()));
      try {
        client.getInputStream().transferTo(server.getOutputStream());
      } catch (SocketException reset) {
        head.append(reset);
      }
      return head.toString();
    }
  }
}
