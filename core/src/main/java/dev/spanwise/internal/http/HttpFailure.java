package dev.spanwise.internal.http;

import java.net.URI;

/** A request that got no usable answer. */
public final class HttpFailure extends Exception {
  private static final long serialVersionUID = 1;

  public enum Kind {
    /** No connection could be made. */
    NOBODY_THERE,

    /** The connection broke or time ran out. Another attempt may work. */
    BROKEN,

    /** A certificate is not trusted, or the answer is not HTTP. Another attempt will fail too. */
    FINAL
  }

  public final Kind kind;

  HttpFailure(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }

  HttpFailure afterRedirectTo(URI target) {
    return new HttpFailure(
        kind, "redirected to " + Urls.shown(target.toString()) + ": " + getMessage());
  }
}
