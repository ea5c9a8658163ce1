package dev.spanwise.lifecycle.internal.event;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.DroppedSpan;
import dev.spanwise.api.internal.activation.NoopSpan;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.lifecycle.internal.conventions.HttpMethods;
import dev.spanwise.lifecycle.internal.conventions.Keys;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The span at the top of an event, and the rules for its name and status.
 *
 * @param namePrefix the event type, or the method of a request
 * @param topmost whether the span has no parent in this process
 */
public record Root(
    Origin origin, String type, String namePrefix, AbstractSpan span, boolean topmost) {
  static final String HTTP = "http";
  public static final String INIT = "init";
  public static final String UNRESOLVED = "<unresolved>";

  public enum Origin {
    /** The event started the span and ends it. */
    OWN,
    /** Other instrumentation ends the span and sets its status. */
    ADOPTED,
    /** The event has no root; its phases stand under whatever span was active. */
    ABSENT
  }

  public static Root absent() {
    return new Root(Origin.ABSENT, INIT, "", NoopSpan.INSTANCE, false);
  }

  public static Root start(
      @Nullable SpanSource source, Keys keys, String type, Context parent, List<SpanLink> links) {
    Object[] attributes = {keys.eventType, type};
    AbstractSpan span =
        source == null
            ? NoopSpan.INSTANCE
            : source.start(type + " Event", SpanKind.INTERNAL, parent, attributes, links, 0);
    return own(type, type, span, parent);
  }

  public static Root serve(
      @Nullable SpanSource source,
      Keys keys,
      HttpMethods methods,
      String method,
      String path,
      Context parent,
      boolean ignored) {
    String name = methods.spanName(method);
    if (source == null || ignored) {
      return own(HTTP, name, source == null ? NoopSpan.INSTANCE : dropped(parent), parent);
    }
    Object[] attributes = {
      HttpMethods.METHOD, methods.attribute(method), "url.path", path, keys.eventType, HTTP
    };
    AbstractSpan span = source.start(name, SpanKind.SERVER, parent, attributes, List.of(), 0);
    methods.keepOriginal(span, method);
    return own(HTTP, name, span, parent);
  }

  public static Root adopt(Keys keys, String namePrefix, Context server) {
    AbstractSpan span = Contexts.spanIn(server);
    span.setAttribute(keys.eventType, HTTP);
    return new Root(Origin.ADOPTED, HTTP, namePrefix, span, true);
  }

  private static Root own(String type, String namePrefix, AbstractSpan span, Context parent) {
    io.opentelemetry.api.trace.Span above =
        io.opentelemetry.api.trace.Span.fromContextOrNull(parent);
    boolean topmost =
        above == null || above.getSpanContext().isRemote() || !above.getSpanContext().isValid();
    return new Root(Origin.OWN, type, namePrefix, span, topmost);
  }

  /** Returns a span beneath which nothing is recorded. */
  public static AbstractSpan dropped(Context parent) {
    return new DroppedSpan(
        "", io.opentelemetry.api.trace.Span.fromContext(parent).getSpanContext());
  }

  /** Returns the context that holds the span. It is not kept: it may hold an earlier event. */
  public Context within(Context parent) {
    return origin == Origin.OWN ? span.storeInContext(parent) : parent;
  }

  public boolean isHttp() {
    return type.equals(HTTP);
  }

  public void nameAfter(String route) {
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
  public boolean conclude(int code, @Nullable Throwable error, boolean unhandled) {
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
