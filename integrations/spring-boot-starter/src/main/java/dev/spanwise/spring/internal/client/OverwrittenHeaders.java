package dev.spanwise.spring.internal.client;

import dev.spanwise.spring.internal.support.Contain;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.observation.ClientRequestObservationContext;

/**
 * Micrometer's bridge writes its headers over the application's. This brings those back for a
 * {@code RestClient} that the bridge sees only because of the starter.
 */
public final class OverwrittenHeaders implements ObservationHandler<Observation.Context> {
  private static final String MARK = OverwrittenHeaders.class.getName();

  private record Written(HttpHeaders headers, Map<String, List<String>> lines) {}

  static void mark(ClientHttpRequest request) {
    request.getAttributes().put(MARK, true);
  }

  /** Reads the headers here, the only call that is sure to come before the bridge's start. */
  @Override
  public boolean supportsContext(Observation.Context observed) {
    return Contain.get("Reading the headers of a call", () -> read(observed), false);
  }

  private static boolean read(Observation.Context observed) {
    ClientHttpRequest request =
        observed instanceof ClientRequestObservationContext call ? call.getCarrier() : null;
    if (request == null || request.getAttributes().remove(MARK) == null) {
      return false;
    }
    HttpHeaders headers = request.getHeaders();
    observed.put(Written.class, new Written(headers, OutgoingHeaders.linesOf(headers)));
    return true;
  }

  @Override
  public void onScopeOpened(Observation.Context observed) {
    if (observed.remove(Written.class) instanceof Written own) {
      Contain.run("Restoring the headers of a call", () -> restore(own));
    }
  }

  private static void restore(Written own) {
    OutgoingHeaders bridges = new OutgoingHeaders(Context.current());
    OutgoingHeaders.linesOf(own.headers)
        .forEach(
            (name, lines) -> {
              List<String> before = own.lines.get(name);
              if (before != null && lines.size() == 1 && !lines.equals(before)) {
                bridges.put(name, lines.get(0));
                own.headers.put(name, before);
              }
            });
    bridges.addTo(own.headers);
  }
}
