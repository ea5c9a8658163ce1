package dev.spanwise.benchmarks.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The viewer's jar in a process of its own, with a 256 MB heap, on a free loopback port. */
final class ViewerProcess implements AutoCloseable {
  private static final int SENDERS = 2;

  final String url;
  private final Process process;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  ViewerProcess(String jar, Path folder, String maxSize) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    process =
        new ProcessBuilder(
                java,
                "-Xmx256m",
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                jar,
                "--port=0",
                "--data=" + folder,
                "--max-size=" + maxSize)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    String greeting = process.inputReader(UTF_8).readLine();
    url = greeting.substring(greeting.indexOf("http"));
  }

  /** Returns the seconds until the last body was acknowledged. */
  double send(List<byte[]> bodies) {
    AtomicInteger next = new AtomicInteger();
    Runnable sender =
        () -> {
          for (int i; (i = next.getAndIncrement()) < bodies.size(); ) {
            call(
                HttpRequest.newBuilder(URI.create(url + "/v1/traces"))
                    .header("Content-Type", "application/x-protobuf")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(bodies.get(i))));
          }
        };
    long started = System.nanoTime();
    Stream.generate(() -> CompletableFuture.runAsync(sender, task -> new Thread(task).start()))
        .limit(SENDERS)
        .toList()
        .forEach(CompletableFuture::join);
    return (System.nanoTime() - started) / 1e9;
  }

  String get(String path) {
    return call(HttpRequest.newBuilder(URI.create(url + path)));
  }

  private String call(HttpRequest.Builder request) {
    try {
      HttpResponse<String> response =
          http.send(request.build(), HttpResponse.BodyHandlers.ofString());
      if (response.statusCode() != 200) {
        throw new IOException(response.statusCode() + ": " + response.body());
      }
      return response.body();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** As kill -9 does, so that what is counted afterwards was durable. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
