package dev.spanwise.example.warehouse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The second service. It has a process of its own, so its spans reach the trace by the headers. */
@EnableAutoConfiguration
@RestController
public class WarehouseApplication {
  private static final String READY = "The warehouse is at ";
  private static final Map<Long, Integer> STOCK = Map.of(1L, 40, 2L, 7);

  @GetMapping("/stock/{id}")
  int stock(@PathVariable long id) {
    return STOCK.getOrDefault(id, 0);
  }

  /** Serves until standard input closes, which it does when the shop ends in any way. */
  public static void main(String[] args) throws IOException {
    try (ConfigurableApplicationContext warehouse =
        SpringApplication.run(WarehouseApplication.class, "--spring.config.name=warehouse")) {
      String port = warehouse.getEnvironment().getProperty("local.server.port");
      System.out.println(READY + "http://127.0.0.1:" + port);
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** Starts the warehouse, with this process's class path and environment. */
  public static Running startInOwnProcess() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                WarehouseApplication.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("OTEL_SERVICE_NAME", "warehouse");
    Process process = builder.start();
    CompletableFuture<String> url = new CompletableFuture<>();
    Thread relay = new Thread(() -> relayOutput(process, url), "warehouse-output");
    relay.setDaemon(true);
    relay.start();
    return new Running(process, url);
  }

  private static void relayOutput(Process process, CompletableFuture<String> url) {
    try (BufferedReader output =
        new BufferedReader(
            new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        System.out.println(line);
        if (line.startsWith(READY)) {
          url.complete(line.substring(READY.length()));
        }
      }
    } catch (IOException closed) {
      url.completeExceptionally(closed);
    }
    url.completeExceptionally(new IllegalStateException("The warehouse did not start"));
  }

  /**
   * A warehouse process.
   *
   * @param url completes when the warehouse listens
   */
  public record Running(Process process, CompletableFuture<String> url) implements AutoCloseable {
    /** Lets the warehouse export its spans and exit. */
    @Override
    public void close() throws IOException {
      process.getOutputStream().close();
      process.onExit().join();
    }
  }
}
