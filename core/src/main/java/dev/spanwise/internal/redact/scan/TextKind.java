package dev.spanwise.internal.redact.scan;

/** What is known of a text before it is read, from the key that it stands under. */
public enum TextKind {
  PLAIN,

  /** An exception's or a status's, in which what is never closed runs to the end. */
  MESSAGE,

  STACK_TRACE,

  /** One URL and nothing else, so that a blank ends nothing. */
  URL,

  /** A URL's query, without its question mark. */
  QUERY,

  /** What was sent to a database. */
  STATEMENT;

  public static final String MESSAGE_KEY = "exception.message";

  public static TextKind of(String key) {
    return switch (key) {
      case MESSAGE_KEY -> MESSAGE;
      case "exception.stacktrace", "code.stacktrace" -> STACK_TRACE;
      case "url.full", "url.original", "http.url", "http.target" -> URL;
      case "url.query", "url.fragment", "http.query" -> QUERY;
      case "db.query.text", "db.statement" -> STATEMENT;
      default -> PLAIN;
    };
  }
}
