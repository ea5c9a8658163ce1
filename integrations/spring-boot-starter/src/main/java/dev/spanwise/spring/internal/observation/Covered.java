package dev.spanwise.spring.internal.observation;

import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.spring.internal.ai.AiObservations;
import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.Objects;
import java.util.Set;
import org.springframework.util.ClassUtils;

/** Tells which observations get no span, because another span already stands for their work. */
final class Covered {
  private static final boolean TRACES_REQUESTS =
      ClassUtils.isPresent(
          "org.springframework.web.servlet.DispatcherServlet", Covered.class.getClassLoader());
  private static final boolean TRACES_BATCH =
      ClassUtils.isPresent(
          "org.springframework.batch.core.job.Job", Covered.class.getClassLoader());
  private static final Set<String> AROUND_REQUEST =
      Set.of("spring.security.http.secured.requests", "spring.security.http.unsecured.requests");

  private Covered() {}

  static boolean elsewhere(Observation.Context context) {
    String type = context.getClass().getName();
    String name = Objects.requireNonNullElse(context.getName(), "");
    if (type.equals("org.springframework.http.server.observation.ServerRequestObservationContext")
        || type.endsWith("$FilterChainObservationContext")
        || AROUND_REQUEST.contains(name)) {
      return TRACES_REQUESTS;
    }
    if (name.startsWith("spring.batch.")) {
      return TRACES_BATCH || name.startsWith("spring.batch.item.");
    }
    return AiObservations.covers(context)
        || (Contexts.UNDER_AGENT
            && (context instanceof SenderContext
                || context instanceof ReceiverContext
                || type.endsWith(".ScheduledTaskObservationContext")));
  }
}
