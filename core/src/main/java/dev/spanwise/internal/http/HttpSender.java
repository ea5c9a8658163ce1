package dev.spanwise.internal.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.api.internal.support.Settings;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Posts bodies to one URL over a connection that it keeps alive. One thread posts; any may abort or
 * close.
 *
 * <p>The JDK's clients do not serve: {@code HttpClient} takes most of a second to start, and {@code
 * HttpURLConnection} cannot time out a write, and leaves a thread behind.
 */
public final class HttpSender {
  private static final int MAX_REDIRECTS = 5;

  private static final long HURRIED_CONNECT_NANOS = MILLISECONDS.toNanos(150);

  private final URI url;
  private final String plainHeaders;
  private final String privateHeaders;
  private final @Nullable Tls tls;
  private final Settings settings;
  private final Watchdog watchdog = new Watchdog();
  private final ExchangeRoom room = new ExchangeRoom();
  private volatile @Nullable HttpConnection connection;
  private volatile boolean connecting;
  private volatile boolean lastConnectFailed;
  private volatile boolean hurried;

  /** Picks among a host's addresses, so that each failure moves on to the next. */
  private int failedConnects;

  /**
   * @param plainHeaders those that describe the body and the sender
   * @param privateHeaders those that may hold credentials, which follow no redirect to another host
   */
  public HttpSender(
      URI url,
      Map<String, String> plainHeaders,
      Map<String, String> privateHeaders,
      @Nullable Tls tls,
      Settings settings) {
    this.url = url;
    this.tls = tls;
    this.settings = settings;
    Map<String, String> secret = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    String credentials = Urls.authorization(url);
    if (credentials != null) {
      secret.put("Authorization", credentials);
    }
    secret.putAll(privateHeaders);
    Map<String, String> plain = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    plain.putAll(plainHeaders);
    for (String name : secret.keySet()) {
      plain.remove(name);
    }
    this.plainHeaders = lines(plain);
    this.privateHeaders = lines(secret);
  }

  /** Returns whether a header can be sent without changing the request's framing. */
  public static boolean isSendable(String name, String value) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c <= ' ' || c > '~' || "\"(),/:;<=>?@[\\]{}".indexOf(c) >= 0) {
        return false;
      }
    }
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((c < ' ' && c != '\t') || c == 0x7F) {
        return false;
      }
    }
    return !List.of("", "host", "content-length", "transfer-encoding")
        .contains(name.toLowerCase(Locale.ROOT));
  }

  private static String lines(Map<String, String> headers) {
    StringBuilder lines = new StringBuilder();
    for (Map.Entry<String, String> header : headers.entrySet()) {
      if (isSendable(header.getKey(), header.getValue())) {
        lines.append(header.getKey()).append(": ").append(header.getValue()).append("\r\n");
      }
    }
    return lines.toString();
  }

  /** Returns the URL for a log. */
  public String describe() {
    return Urls.shown(url);
  }

  /** Throws {@link OutOfMemoryError} unless there is room to make a body and post it. */
  public void requireHeap() {
    room.require(url);
  }

  /** Posts the first {@code length} bytes. The time-out covers every step but the name lookup. */
  public HttpReply post(byte[] body, int length, long timeoutNanos) throws HttpFailure {
    long deadline = System.nanoTime() + timeoutNanos;
    URI target = url;
    for (int redirects = 0; ; redirects++) {
      HttpReply reply;
      try {
        reply = postTo(target, body, length, deadline, 1);
      } catch (HttpFailure failure) {
        throw redirects == 0 ? failure : failure.afterRedirectTo(target);
      }
      URI next = redirects < MAX_REDIRECTS ? redirectOf(reply, target) : null;
      if (next == null) {
        return redirects == 0
            ? reply
            : new HttpReply(reply.status(), reply.headers(), reply.body(), target);
      }
      target = next;
    }
  }

  private static @Nullable URI redirectOf(HttpReply reply, URI from) {
    String location = reply.header("location");
    if (location == null || !List.of(301, 302, 307, 308).contains(reply.status())) {
      return null;
    }
    try {
      URI next = Urls.parse(from.resolve(location).toString());
      return next == null || (Urls.isSecure(from) && !Urls.isSecure(next)) ? null : next;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  private HttpReply postTo(URI target, byte[] body, int length, long deadline, int attempt)
      throws HttpFailure {
    boolean sameHost = Urls.host(target).equalsIgnoreCase(Urls.host(url));
    boolean trusted = sameHost && (Urls.port(target) == Urls.port(url) || Urls.isSecure(target));
    HttpConnection current = reusable(target);
    boolean reused = current != null;
    if (current == null) {
      room.require(target); // a redirect may be the first to need TLS
      current = new HttpConnection(target, Route.to(target, settings));
    }
    connection = current;
    try {
      if (!reused) {
        connect(current, target, deadline);
      }
      watchdog.watch(current.socket, deadline);
      if (!reused) {
        current.prepare(target, tls);
      }
      HttpReply reply =
          current.post(
              target, trusted ? plainHeaders + privateHeaders : plainHeaders, body, length);
      room.exchangedWith(target);
      // A server that tires of an idle connection may say so just as the request leaves.
      if (!reused || reply.status() != HttpConnection.REQUEST_TIMEOUT) {
        return reply;
      }
    } catch (IOException fault) {
      boolean late = watchdog.release();
      boolean closedWhileIdle = reused && !current.hasAnswerBegun();
      boolean hasAnotherAddress = lastConnectFailed && attempt < current.addresses;
      if (late || !(closedWhileIdle || hasAnotherAddress)) {
        throw failure(fault, late);
      }
    } finally {
      watchdog.release();
      if (!current.isIdle()) {
        HttpConnection.closeQuietly(current.socket);
      }
    }
    return postTo(target, body, length, deadline, reused ? attempt : attempt + 1);
  }

  private @Nullable HttpConnection reusable(URI target) {
    HttpConnection kept = connection;
    if (kept != null && !kept.isReusableFor(target)) {
      HttpConnection.closeQuietly(kept.socket);
      return null;
    }
    return kept;
  }

  private void connect(HttpConnection fresh, URI target, long deadline) throws IOException {
    connecting = true;
    try {
      watchdog.watch(fresh.socket, deadline);
      if (hurried) {
        hurry();
      }
      fresh.connect(target, failedConnects);
      lastConnectFailed = false;
    } catch (IOException fault) {
      lastConnectFailed = true;
      failedConnects++;
      throw fault;
    } finally {
      connecting = false;
    }
  }

  private HttpFailure failure(IOException fault, boolean late) {
    String cause = late ? "no answer in time" : fault.getMessage();
    if (fault instanceof UnknownHostException) {
      cause = "unknown host";
    } else if (cause == null) {
      cause = fault.getClass().getSimpleName();
    }
    if (lastConnectFailed) {
      return new HttpFailure(HttpFailure.Kind.NOBODY_THERE, cause);
    }
    boolean isFinal = !late && (fault instanceof ProtocolException || Tls.isRefusal(fault));
    return new HttpFailure(isFinal ? HttpFailure.Kind.FINAL : HttpFailure.Kind.BROKEN, cause);
  }

  /** From now on, waits only briefly to connect to a host that was not there the last time. */
  public void hurry() {
    hurried = true;
    if (connecting && lastConnectFailed) {
      watchdog.expireWithin(HURRIED_CONNECT_NANOS);
    }
  }

  /** Makes a post in progress fail. */
  public void abort() {
    watchdog.expireWithin(0);
  }

  /** Makes a post in progress fail unless it is answered in this time. */
  public void abortAfter(long nanos) {
    watchdog.expireWithin(nanos);
  }

  /** Makes this and every later post fail, and ends the sender's thread. */
  public void close() {
    watchdog.close();
    HttpConnection kept = connection;
    if (kept != null) {
      HttpConnection.closeQuietly(kept.socket);
    }
  }
}
