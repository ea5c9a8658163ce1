package dev.spanwise.sentry.internal.transport;

/** The kinds of data that are sent, as rate limits and client reports name them. */
public enum Category {
  SPAN("span"),
  ERROR("error"),

  /** Client reports, which only a limit on everything holds back. */
  INTERNAL("internal");

  final String label;

  Category(String label) {
    this.label = label;
  }
}
