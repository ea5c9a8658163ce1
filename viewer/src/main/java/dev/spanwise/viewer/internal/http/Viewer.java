package dev.spanwise.viewer.internal.http;

import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.store.Store;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Objects;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running HTTP server on a store. */
public final class Viewer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Viewer.class);
  private static final int MAX_THREADS = 64;

  private final Server server = new Server(new QueuedThreadPool(MAX_THREADS, 4));
  private final InetAddress address;
  private final int port;

  /** Port 0 takes a free one. */
  public Viewer(InetAddress address, int port, Guard guard, Store store, MemoryBudget budget)
      throws IOException {
    this.address = address;
    try {
      this.port = listen(address, port);
    } catch (IOException e) {
      String reason = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw new IOException(
          "cannot listen on %s port %d: %s; choose another with --port"
              .formatted(address.getHostAddress(), port, reason),
          e);
    }
    if (address.getHostAddress().equals("127.0.0.1")) {
      try {
        // Some runtimes resolve localhost to ::1 and try nothing else.
        listen(InetAddress.getAllByName("::1")[0], this.port);
      } catch (IOException | RuntimeException e) {
        LOG.debug("Not listening on IPv6", e);
      }
    }
    server.setHandler(new Router(guard, new Receiver(store, budget), new Api(store)));
    try {
      server.start();
    } catch (Exception e) {
      close();
      throw new IOException("cannot start the server: " + e.getMessage(), e);
    }
  }

  private int listen(InetAddress address, int port) throws IOException {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    // Cookies are shared by all ports of localhost, so other programs' come along.
    http.setRequestHeaderSize(64 << 10);
    ServerConnector connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(address.getHostAddress());
    connector.setPort(port);
    connector.open();
    server.addConnector(connector);
    return connector.getLocalPort();
  }

  public String url() {
    String host = address.getHostAddress();
    if (address.isAnyLocalAddress() || host.equals("127.0.0.1")) {
      return "http://localhost:" + port;
    }
    return "http://" + (address instanceof Inet6Address ? '[' + host + ']' : host) + ':' + port;
  }

  public void awaitClose() throws InterruptedException {
    server.join();
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      LOG.warn("The server did not stop cleanly", e);
    }
  }
}
