package dev.spanwise.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.internal.support.Threads;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/**
 * An OTLP receiver on loopback that misbehaves in the way that it is told to. It is a process of
 * its own, so that the sender's heap can be filled. It has raw sockets and not the tests' shared
 * server, because the JDK's server cannot reset a connection.
 */
public final class MoodyReceiver {
  enum Mood {
    WELL,
    STALLS,
    RESETS,
    TRICKLES,
    ASKS_FOR_RETRY,
    REFUSES,
    DOWN
  }

  /** The spans whose request got its whole, successful answer. */
  private final AtomicLong delivered = new AtomicLong();

  private ServerSocket server = listen(0);
  private final int port = server.getLocalPort();
  private volatile Mood mood = Mood.WELL;

  private MoodyReceiver() throws IOException {}

  /** Prints its port. Then reads a mood from each line, and prints the spans delivered so far. */
  public static void main(String[] args) throws IOException {
    MoodyReceiver receiver = new MoodyReceiver();
    System.out.println(receiver.port);
    BufferedReader moods = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = moods.readLine(); line != null; line = moods.readLine()) {
      receiver.become(Mood.valueOf(line));
      System.out.println(receiver.delivered);
    }
  }

  private void become(Mood next) throws IOException {
    Mood before = mood;
    mood = next;
    if (next == Mood.DOWN) {
      server.close();
    } else if (before == Mood.DOWN) {
      server = listen(port);
    }
  }

  private ServerSocket listen(int at) throws IOException {
    ServerSocket listening = new ServerSocket(at, 50, InetAddress.getLoopbackAddress());
    inBackground(
        () -> {
          while (true) {
            Socket connection = listening.accept();
            inBackground(() -> serve(connection));
          }
        });
    return listening;
  }

  private static void inBackground(Callable<?> untilItsSocketCloses) {
    Threads.daemon("soak-receiver", new FutureTask<>(untilItsSocketCloses)).start();
  }

  private Mood serve(Socket connection) throws IOException, InterruptedException {
    try (connection) {
      InputStream in = new BufferedInputStream(connection.getInputStream());
      OutputStream out = connection.getOutputStream();
      while (true) {
        int length = contentLength(in);
        Mood now = mood;
        if (now == Mood.RESETS || now == Mood.DOWN) {
          connection.setSoLinger(true, 0);
          return now;
        } else if (now == Mood.STALLS) {
          SECONDS.sleep(20);
          return now;
        }
        answer(now, ExportTraceServiceRequest.parseFrom(in.readNBytes(length)), out);
      }
    }
  }

  private void answer(Mood now, ExportTraceServiceRequest request, OutputStream out)
      throws IOException, InterruptedException {
    String status =
        now == Mood.ASKS_FOR_RETRY
            ? "503 \r\nRetry-After: 2"
            : now == Mood.REFUSES ? "400 " : "200 ";
    int length = now == Mood.TRICKLES ? 10_000 : 0;
    if (now == Mood.WELL) {
      request
          .getResourceSpans(0)
          .getScopeSpansList()
          .forEach(scope -> delivered.addAndGet(scope.getSpansCount()));
    }
    out.write(
        ("HTTP/1.1 " + status + "\r\nContent-Length: " + length + "\r\n\r\n").getBytes(UTF_8));
    for (int i = 0; i < length; i++) {
      out.write(0);
      MILLISECONDS.sleep(100);
    }
  }

  private static int contentLength(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    return Integer.parseInt(head.toString().replaceFirst("(?s).*Content-Length: (\\d+).*", "$1"));
  }
}
