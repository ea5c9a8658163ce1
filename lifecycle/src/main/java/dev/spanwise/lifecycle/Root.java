package dev.spanwise.lifecycle;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.DroppedSpan;
import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.NoopSpan;
import dev.spanwise.api.internal.SpanSource;
import dev.spanwise.api.internal.Text;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The span at the top of an event, and the rules for its name and status.
 *
 * @param namePrefix the event type, or the method of a request
 * @param context the context that holds the span
 * @param topmost whether the span has no parent in this process
 */
record Root(
    Origin origin,
    String type,
    String namePrefix,
    AbstractSpan span,
    Context context,
    boolean topmost) {
  static final String HTTP = "http";
  static final String UNRESOLVED = "<unresolved>";

  private static final Set<String> KNOWN_METHODS =
      Set.of(
          "GET", "HEAD", "POST", "PUT", "DELETE", "CONNECT", "OPTIONS", "TRACE", "PATCH", "QUERY");

  enum Origin {
    /** The event started the span and ends it. */
    OWN,
    /** Other instrumentation ends the span and sets its status. */
    ADOPTED,
    /** The event has no root; its phases stand under whatever span was active. */
    ABSENT
  }

  static Root absent(Context parent) {
    return new Root(Origin.ABSENT, Lifecycle.INIT, "", NoopSpan.INSTANCE, parent, false);
  }

  static Root start(
      @Nullable SpanSource source, Keys keys, String type, Context parent, List<SpanLink> links) {
    Object[] attributes = {keys.eventType, type};
    AbstractSpan span =
        source == null
            ? NoopSpan.INSTANCE
            : source.start(type + " Event", SpanKind.INTERNAL, parent, attributes, links, 0);
    return own(type, type, span, parent);
  }

  static Root serve(
      @Nullable SpanSource source,
      Keys keys,
      String method,
      String path,
      Context parent,
      boolean ignored) {
    String name = nameFor(method);
    if (source == null || ignored) {
      return own(HTTP, name, source == null ? NoopSpan.INSTANCE : dropped(parent), parent);
    }
    boolean known = KNOWN_METHODS.contains(name);
    Object[] attributes = {
      "http.request.method", known ? method : "_OTHER", "url.path", path, keys.eventType, HTTP
    };
    AbstractSpan span = source.start(name, SpanKind.SERVER, parent, attributes, List.of(), 0);
    if (!known && method != null) {
      span.setAttribute("http.request.method_original", Text.cut(method, 32));
    }
    return own(HTTP, name, span, parent);
  }

  static Root adopt(Keys keys, String method, Context server) {
    AbstractSpan span = Contexts.spanIn(server);
    span.setAttribute(keys.eventType, HTTP);
    return new Root(Origin.ADOPTED, HTTP, nameFor(method), span, Contexts.asCaptured(server), true);
  }

  private static Root own(String type, String namePrefix, AbstractSpan span, Context parent) {
    io.opentelemetry.api.trace.Span above =
        io.opentelemetry.api.trace.Span.fromContextOrNull(parent);
    boolean topmost =
        above == null || above.getSpanContext().isRemote() || !above.getSpanContext().isValid();
    return new Root(Origin.OWN, type, namePrefix, span, span.storeInContext(parent), topmost);
  }

  private static String nameFor(@Nullable String method) {
    return method != null && KNOWN_METHODS.contains(method) ? method : "HTTP";
  }

  /** Returns a span beneath which nothing is recorded. */
  static AbstractSpan dropped(Context parent) {
    return new DroppedSpan(
        "", io.opentelemetry.api.trace.Span.fromContext(parent).getSpanContext());
  }

  boolean isHttp() {
    return type.equals(HTTP);
  }

  void nameAfter(String route) {
    if (span.isRecording()) {
      span.setName(namePrefix + " " + route);
    }
  }

  /**
   * Sets the status as the semantic conventions do.
   *
   * @param code the HTTP status or the exit code, or 0
   * @param unhandled whether the error left the application
   * @return whether the span failed
   */
  boolean conclude(int code, @Nullable Throwable error, boolean unhandled) {
    boolean failed = isHttp() ? code >= 500 || (unhandled && code < 400) : code != 0 || unhandled;
    if (origin != Origin.OWN || !span.isRecording()) {
      return failed;
    }
    if (isHttp() && code != 0) {
      span.setAttribute("http.response.status_code", code);
    }
    if (failed) {
      span.setAttribute(
          "error.type", error == null ? Integer.toString(code) : error.getClass().getName());
      span.setStatus(StatusCode.ERROR, error == null ? "" : Failures.describe(error));
    }
    return failed;
  }
}
