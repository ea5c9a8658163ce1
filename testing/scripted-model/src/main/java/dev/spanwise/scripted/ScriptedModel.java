package dev.spanwise.scripted;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@code /v1/chat/completions}, streamed or not, and {@code /v1/embeddings} on a free
 * loopback port. Replies come from a script.
 */
public final class ScriptedModel implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool(ScriptedModel::daemon);
  private final Queue<Reply> queued = new ConcurrentLinkedQueue<>();
  private final Function<ChatRequestView, Reply> script;
  private volatile @Nullable ChatRequestView lastRequest;

  private ScriptedModel(Function<ChatRequestView, Reply> script) throws IOException {
    this.script = script;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.setExecutor(threads);
    server.createContext("/v1/", this::serve);
  }

  /** Starts a server that answers only what is {@linkplain #enqueue queued}. */
  public static ScriptedModel start() {
    return start(request -> Reply.failure(400, "The script has no more replies."));
  }

  /** Starts a server that asks the script whenever nothing is queued. */
  public static ScriptedModel start(Function<ChatRequestView, Reply> script) {
    try {
      ScriptedModel model = new ScriptedModel(script);
      model.server.start();
      return model;
    } catch (IOException cannotListen) {
      throw new UncheckedIOException(cannotListen);
    }
  }

  /** Returns the address to give an OpenAI client. It ends in {@code /v1}. */
  public String baseUrl() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1";
  }

  /** Queues the replies to the next chat requests. */
  public void enqueue(Reply... replies) {
    Collections.addAll(queued, replies);
  }

  /** Forgets the replies that were not asked for. */
  public void reset() {
    queued.clear();
  }

  /** Returns the last chat request. */
  public ChatRequestView lastRequest() {
    return requireNonNull(lastRequest, "No chat request has come.");
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  /**
   * An exception that leaves here makes the server drop the connection, as a broken stream must.
   */
  private void serve(HttpExchange exchange) throws IOException {
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    ChatRequestView request;
    try {
      request = new ChatRequestView(body);
    } catch (IllegalArgumentException malformed) {
      send(
          exchange,
          400,
          OpenAiBodies.error(
              "invalid_json", "The body is not a JSON object: " + malformed.getMessage()));
      return;
    }
    if (exchange.getRequestURI().getPath().endsWith("/embeddings")) {
      send(exchange, 200, OpenAiBodies.embeddings(request));
      return;
    }
    lastRequest = request;
    Reply reply = Objects.requireNonNullElseGet(queued.poll(), () -> script.apply(request));
    pause(reply.firstDelay);
    if (reply.status != 200) {
      exchange.getResponseHeaders().set("retry-after-ms", "1");
      send(exchange, reply.status, OpenAiBodies.error(reply.errorCode, reply.text));
    } else if (request.isStreamed()) {
      stream(
          exchange,
          reply,
          reply.events.isEmpty() ? OpenAiBodies.events(request, reply) : reply.events);
    } else {
      send(exchange, 200, OpenAiBodies.completion(request, reply));
    }
  }

  private static void send(HttpExchange exchange, int status, String json) throws IOException {
    byte[] bytes = json.getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }

  private static void stream(HttpExchange exchange, Reply reply, List<String> events)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
    exchange.sendResponseHeaders(200, 0);
    for (int i = 0; i < events.size(); i++) {
      if (i > reply.breakAfter) {
        throw new IOException("The script breaks the stream here.");
      }
      exchange.getResponseBody().write((events.get(i) + "\n\n").getBytes(UTF_8));
      exchange.getResponseBody().flush();
      pause(reply.chunkDelay);
    }
    exchange.close();
  }

  private static void pause(Duration time) throws IOException {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
      throw new IOException(closing);
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "scripted-model");
    thread.setDaemon(true);
    return thread;
  }
}
