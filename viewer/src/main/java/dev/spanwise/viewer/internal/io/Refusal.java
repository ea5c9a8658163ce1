package dev.spanwise.viewer.internal.io;

/** A request that is not served, with the HTTP status and a message for whoever sent it. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int QUOTED_CHARS = 60;

  public final int status;
  private final String reason;

  public Refusal(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  public static Refusal invalid(String reason) {
    return new Refusal(400, reason);
  }

  public static Refusal notFound(String reason) {
    return new Refusal(404, reason);
  }

  static Refusal tooLarge(String reason) {
    return new Refusal(413, reason);
  }

  public static Refusal tryLater(String reason) {
    return new Refusal(503, reason);
  }

  /** Quotes a sender's text, shortened so that it cannot swamp a message. */
  public static String quote(String text) {
    return text.codePointCount(0, text.length()) <= QUOTED_CHARS
        ? '"' + text + '"'
        : '"' + text.substring(0, text.offsetByCodePoints(0, QUOTED_CHARS)) + "...\"";
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
