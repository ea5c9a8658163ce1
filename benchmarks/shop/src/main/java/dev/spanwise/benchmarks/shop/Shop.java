package dev.spanwise.benchmarks.shop;

import dev.spanwise.example.shop.ShopApplication;
import dev.spanwise.testing.CountingReceiver;
import dev.spanwise.testing.JavaCommand;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The shop in a process of its own, the requests sent to it, and the receiver of its spans. */
final class Shop implements AutoCloseable {
  private static final String READY = "The shop is at ";
  private static final int CONNECTIONS = 4;

  final String name;
  private final CountingReceiver receiver = new CountingReceiver();
  private final ExecutorService customers = Executors.newFixedThreadPool(CONNECTIONS);
  private final Process process;
  private final URL product;
  private long requests;

  Shop(String name, String... options) throws IOException {
    this.name = name;
    List<String> command =
        new ArrayList<>(
            List.of(
                "-Xms512m",
                "-Xmx512m",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseG1GC",
                "-Dserver.tomcat.max-keep-alive-requests=-1"));
    command.addAll(List.of(options));
    command.addAll(
        List.of("-cp", JavaCommand.measuredClassPath(), ShopApplication.class.getName(), "--idle"));
    ProcessBuilder builder =
        JavaCommand.with(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url());
    // The agent would otherwise also pay for metrics and logs.
    builder.environment().put("OTEL_METRICS_EXPORTER", "none");
    builder.environment().put("OTEL_LOGS_EXPORTER", "none");
    // With its default queue the agent drops spans at this rate, and would not pay for them.
    if (List.of(options).toString().contains("-javaagent")) {
      builder.environment().put("OTEL_BSP_MAX_QUEUE_SIZE", "65536");
    }
    process = builder.start();
    product = URI.create(awaitUrl(process.inputReader()) + "/products/2").toURL();
  }

  private static String awaitUrl(BufferedReader output) throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(READY)) {
        Thread relay = new Thread(() -> output.lines().forEach(System.err::println));
        relay.setDaemon(true);
        relay.start();
        return line.substring(READY.length());
      }
      System.err.println(line);
    }
    throw new IOException("The shop did not start");
  }

  /** Returns the CPU time of the whole process, with its export, compiler and collector threads. */
  double microsPerRequest(int count) throws Exception {
    Callable<Integer> customer = () -> request(count / CONNECTIONS);
    long before = cpuNanos();
    for (Future<Integer> done : customers.invokeAll(Collections.nCopies(CONNECTIONS, customer))) {
      requests += done.get();
    }
    Thread.sleep(200); // lets the export of this round's spans finish
    return (cpuNanos() - before) / 1e3 / count;
  }

  private int request(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      URLConnection connection = product.openConnection();
      connection.setRequestProperty("Accept", "application/json");
      connection.setRequestProperty("X-Customer", "customer-1");
      try (InputStream body = connection.getInputStream()) {
        body.readAllBytes();
      }
    }
    return count;
  }

  private long cpuNanos() {
    return process.info().totalCpuDuration().orElseThrow().toNanos();
  }

  double stopAndCountSpansPerRequest() {
    stop();
    return (double) receiver.spans.get() / requests;
  }

  private void stop() {
    process.toHandle().destroy();
    process.onExit().join();
  }

  @Override
  public void close() {
    customers.shutdownNow();
    stop();
    receiver.close();
  }
}
