package dev.spanwise.spring.internal.web;

import jakarta.servlet.ServletException;
import java.io.IOException;
import java.lang.reflect.Method;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.springframework.util.ReflectionUtils;

/**
 * Tomcat logs an unhandled exception, and runs the error page, after the filters have returned.
 * This keeps both within the request's trace, and lets the root see the status that was sent.
 */
final class TracingValve extends ValveBase {
  private final Requests requests;

  private TracingValve(Requests requests) {
    super(true);
    this.requests = requests;
  }

  /** Tomcat's factory is in another package in each line of Boot, hence the reflection. */
  static void addTo(Object factory, Requests requests) {
    Method add = ReflectionUtils.findMethod(factory.getClass(), "addEngineValves", Valve[].class);
    if (add != null && requests.startsFirst()) {
      ReflectionUtils.invokeMethod(add, factory, (Object) new Valve[] {new TracingValve(requests)});
    }
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    RequestTrace trace =
        request.getContext() == null ? null : RequestTrace.findOrStart(request, requests);
    if (trace == null) {
      getNext().invoke(request, response);
    } else {
      trace.pass(request, response, () -> getNext().invoke(request, response));
    }
  }
}
