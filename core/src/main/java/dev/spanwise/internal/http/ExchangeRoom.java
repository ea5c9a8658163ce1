package dev.spanwise.internal.http;

import dev.spanwise.api.internal.support.Headroom;
import java.net.URI;

/**
 * The heap that one sender asks for before an exchange. Its first needs more: if the heap ran out
 * on the way, the JDK's classes for the body, its sockets or its default TLS context would stay
 * broken, for the application too.
 */
final class ExchangeRoom {
  private static final int FIRST_SECURE_BYTES = Headroom.FIRST_USE_BYTES + (2 << 20);

  private volatile int spentBytes;

  void require(URI url) {
    int first = firstBytes(url);
    Headroom.requireHeap(first > spentBytes ? first : Headroom.HEAP_BYTES);
  }

  void exchangedWith(URI url) {
    spentBytes = Math.max(spentBytes, firstBytes(url));
  }

  private static int firstBytes(URI url) {
    return Urls.isSecure(url) ? FIRST_SECURE_BYTES : Headroom.FIRST_USE_BYTES;
  }
}
