package dev.spanwise.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The JDK's HTTP server on loopback, with one handler for every path. */
public final class LoopbackServer implements AutoCloseable {
  static {
    // Otherwise an answer with a body waits 40 ms for the client's delayed ACK.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** Answers one request. */
  public interface Handler {
    /** Returns the status, or 0 to hang up. An empty body follows unless it has sent its own. */
    int answer(HttpExchange exchange) throws Exception;
  }

  private final HttpServer server;
  private final @Nullable ExecutorService threads;

  private LoopbackServer(HttpServer server, @Nullable ExecutorService threads, Handler handler) {
    this.server = server;
    this.threads = threads;
    server.setExecutor(threads);
    server.createContext("/", exchange -> serve(exchange, handler));
    server.start();
  }

  /** Starts a server on a free port that answers on its one thread, which costs the least. */
  public static LoopbackServer serial(Handler handler) {
    return new LoopbackServer(bind(0), null, handler);
  }

  /** Starts a bound server with a thread for each request, so that the handler may block. */
  public static LoopbackServer concurrent(HttpServer bound, Handler handler) {
    return new LoopbackServer(bound, Executors.newCachedThreadPool(), handler);
  }

  /** Returns a server that is not yet started. Port 0 stands for a free one. */
  public static HttpServer bind(int port) {
    try {
      return HttpServer.create(address(port), 64);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static InetSocketAddress address(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** Returns a port that was free a moment ago. */
  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Reads a request's body, and unzips it if its header says to. */
  public static byte[] bodyOf(HttpExchange exchange) throws IOException {
    InputStream body = exchange.getRequestBody();
    boolean zipped = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
    return (zipped ? new GZIPInputStream(body) : body).readAllBytes();
  }

  private static void serve(HttpExchange exchange, Handler handler) throws IOException {
    try (exchange) {
      int status = handler.answer(exchange);
      if (status != 0 && exchange.getResponseCode() < 0) {
        exchange.sendResponseHeaders(status, -1);
      }
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public String url() {
    return "http://127.0.0.1:" + port();
  }

  @Override
  public void close() {
    if (threads != null) {
      threads.shutdownNow();
    }
    server.stop(0);
  }
}
