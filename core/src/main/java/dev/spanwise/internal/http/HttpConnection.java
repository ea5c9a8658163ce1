package dev.spanwise.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** One connection to one origin: direct or through a proxy, plain or with TLS. */
final class HttpConnection {
  static final int REQUEST_TIMEOUT = 408;

  /** Firewalls forget idle connections without a word, and a post on one would wait in vain. */
  private static final long MAX_IDLE_NANOS = SECONDS.toNanos(50);

  /** Closing this one breaks off any step; closing a TLS socket could itself wait. */
  final Socket socket;

  private final String origin;
  private final Route route;
  private @Nullable OutputStream out;
  private @Nullable ReplyReader reader;
  private long idleSince;

  /** Only the last step of a whole exchange sets it, so no error can leave it set. */
  private boolean idle;

  /** How many addresses the host has, once it has been looked up. */
  int addresses = 1;

  HttpConnection(URI url, Route route) {
    this.origin = Urls.origin(url);
    this.route = route;
    this.socket = new Socket(route.isHttpProxy() ? Proxy.NO_PROXY : route.proxy());
  }

  /** Connects to one of the host's addresses, counting round from the first. */
  void connect(URI url, int turn) throws IOException {
    InetSocketAddress address = InetSocketAddress.createUnresolved(Urls.host(url), Urls.port(url));
    if (route.isHttpProxy()) {
      address = (InetSocketAddress) route.proxy().address();
    }
    if (route.proxy().type() != Proxy.Type.SOCKS) {
      InetAddress[] all = InetAddress.getAllByName(address.getHostString());
      addresses = all.length;
      address = new InetSocketAddress(all[Math.floorMod(turn, all.length)], address.getPort());
    }
    socket.setTcpNoDelay(true);
    socket.connect(address);
  }

  /** Opens the tunnel and shakes hands, as far as the URL needs. */
  void prepare(URI url, @Nullable Tls tls) throws IOException {
    Socket ready = socket;
    if (Urls.isSecure(url)) {
      if (route.isHttpProxy()) {
        tunnel(url);
      }
      ready = Tls.handshake(tls, socket, Urls.host(url), Urls.port(url));
    }
    out = ready.getOutputStream();
    reader = new ReplyReader(ready.getInputStream());
  }

  private void tunnel(URI url) throws IOException {
    String host = Urls.host(url);
    String target = (host.contains(":") ? "[" + host + "]" : host) + ":" + Urls.port(url);
    String head = "CONNECT " + target + " HTTP/1.1\r\nHost: " + target + "\r\n" + proxyHeader();
    socket.getOutputStream().write((head + "\r\n").getBytes(UTF_8));
    HttpReply reply = new ReplyReader(socket.getInputStream()).read(true);
    if (!reply.isSuccess()) {
      String message = "the proxy answered " + reply.status();
      throw reply.status() >= 500 ? new IOException(message) : new ProtocolException(message);
    }
  }

  private String proxyHeader() {
    return route.authorization() == null
        ? ""
        : "Proxy-Authorization: " + route.authorization() + "\r\n";
  }

  HttpReply post(URI url, String headers, byte[] body, int length) throws IOException {
    idle = false;
    boolean toProxy = route.isHttpProxy() && !Urls.isSecure(url);
    String head =
        ("POST " + (toProxy ? origin : "") + Urls.pathAndQuery(url) + " HTTP/1.1\r\n")
            + ("Host: " + Urls.hostAndPort(url) + "\r\n" + (toProxy ? proxyHeader() : ""))
            + (headers + "Content-Length: " + length + "\r\n\r\n");
    try {
      requireNonNull(out).write(head.getBytes(UTF_8));
      out.write(body, 0, length);
    } catch (IOException broken) {
      return earlyAnswer(broken);
    }
    HttpReply reply = requireNonNull(reader).read(false);
    idleSince = System.nanoTime();
    // Behind a balancer, another connection may lead to a server that works.
    idle = reply.status() < 500 && reply.status() != REQUEST_TIMEOUT;
    return reply;
  }

  /** A server may refuse a large body and hang up before all of it is written. */
  private HttpReply earlyAnswer(IOException broken) throws IOException {
    try {
      HttpReply reply = requireNonNull(reader).read(false);
      if (!reply.isSuccess()) {
        return reply;
      }
    } catch (SSLHandshakeException refused) {
      throw refused;
    } catch (IOException noAnswer) {
      broken.addSuppressed(noAnswer);
    } finally {
      closeQuietly(socket);
    }
    throw broken;
  }

  /**
   * Bytes that came unasked would be read as the next answer. TLS shows them only on the socket.
   */
  boolean isReusableFor(URI url) {
    try {
      return idle
          && origin.equals(Urls.origin(url))
          && System.nanoTime() - idleSince < MAX_IDLE_NANOS
          && requireNonNull(reader).isReusable()
          && socket.getInputStream().available() == 0;
    } catch (IOException closed) {
      return false;
    }
  }

  boolean isIdle() {
    return idle;
  }

  boolean hasAnswerBegun() {
    return reader != null && reader.hasBegun();
  }

  @SuppressWarnings("EmptyCatch") // the socket is given up either way
  static void closeQuietly(Socket socket) {
    try {
      socket.close();
    } catch (IOException ignored) {
    }
  }
}
