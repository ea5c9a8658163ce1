package dev.spanwise.spring.internal.web;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.settings.ObservationSwitches;
import dev.spanwise.spring.internal.support.Urls;
import io.micrometer.observation.Observation;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.trace.ReadableSpan;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Enumeration;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;

/**
 * Starts the trace of each request, with the attributes of the HTTP semantic conventions.
 *
 * @param hasPredicates whether an observation that is a no-op was declined by a predicate that we
 *     honour, and is not merely that of an idle registry
 */
record Requests(
    Lifecycle lifecycle,
    TextMapPropagator propagator,
    int filterOrder,
    ObservationSwitches observations,
    BooleanSupplier hasPredicates) {
  private static final String OBSERVATION =
      "org.springframework.web.filter.ServerHttpObservationFilter.observation";
  private static final Pattern PATH_PARAMETERS = Pattern.compile(";[^/]*");
  private static final Headers HEADERS = new Headers();

  /** Whether no filter can have made a server span ahead of ours. */
  boolean startsFirst() {
    return filterOrder == Ordered.HIGHEST_PRECEDENCE;
  }

  RequestTrace start(HttpServletRequest request) {
    // The container has decoded and normalised these, so no spelling of a path escapes tracing.
    String pathInfo = request.getPathInfo();
    String path = pathInfo == null ? request.getServletPath() : request.getServletPath() + pathInfo;
    String contextPath = request.getServletContext().getContextPath();
    Context current = Contexts.current();
    Event event;
    Origin origin = null;
    if (holdsServerSpan(current)) {
      event = lifecycle.adoptRequest(request.getMethod(), contextPath, path, current);
    } else {
      Context remote = propagator.extract(Context.root(), request, HEADERS);
      event = lifecycle.startRequest(request.getMethod(), contextPath, path, remote);
      origin = event.span().isRecording() ? describe(event.span(), request) : null;
    }
    return new RequestTrace(event, contextPath, this, origin);
  }

  /** Reads the answer that Actuator's filter got, since a predicate must not be asked twice. */
  boolean isDeclined(HttpServletRequest request) {
    Object observation = request.getAttribute(OBSERVATION);
    return observation != null
        && ((Observation) observation).isNoop()
        && hasPredicates.getAsBoolean();
  }

  /** Anything else on the thread was left there by earlier work, and is no parent. */
  private boolean holdsServerSpan(Context current) {
    io.opentelemetry.api.trace.Span span = io.opentelemetry.api.trace.Span.fromContext(current);
    if (span instanceof ReadableSpan readable && span.isRecording()) {
      return readable.getKind() == SpanKind.SERVER;
    }
    return span.getSpanContext().isValid()
        && (Contexts.UNDER_AGENT || (!startsFirst() && !span.getSpanContext().isSampled()));
  }

  private Origin describe(Span root, HttpServletRequest request) {
    String uri = request.getRequestURI();
    root.setAttribute(
        "url.path", uri.indexOf(';') < 0 ? uri : PATH_PARAMETERS.matcher(uri).replaceAll(""));
    String query = request.getQueryString();
    if (query != null) {
      root.setAttribute("url.query", Urls.withoutSignatures(query));
    }
    Origin origin = Origin.of(request);
    origin.describe(root);
    root.setAttribute("network.protocol.version", versionOf(request.getProtocol()));
    root.setAttribute("user_agent.original", request.getHeader("user-agent"));
    observations.keyValues().forEach(root::setAttribute);
    return origin;
  }

  private static String versionOf(String protocol) {
    return switch (protocol) {
      case "HTTP/1.1" -> "1.1";
      case "HTTP/2.0" -> "2";
      default -> protocol.substring(protocol.indexOf('/') + 1);
    };
  }

  private static final class Headers implements TextMapGetter<HttpServletRequest> {
    @Override
    @SuppressWarnings("deprecation") // abstract in OpenTelemetry 1.49
    public Iterable<String> keys(HttpServletRequest request) {
      return Collections.list(request.getHeaderNames());
    }

    /** Joins a repeated header, as HTTP does; OpenTelemetry 1.49 reads only this one value. */
    @Override
    public @Nullable String get(@Nullable HttpServletRequest request, String name) {
      Enumeration<String> values = request == null ? null : request.getHeaders(name);
      if (values == null || !values.hasMoreElements()) {
        return null;
      }
      String first = values.nextElement();
      return values.hasMoreElements()
          ? first + "," + String.join(",", Collections.list(values))
          : first;
    }
  }
}
