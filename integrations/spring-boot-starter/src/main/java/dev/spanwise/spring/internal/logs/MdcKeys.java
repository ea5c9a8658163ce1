package dev.spanwise.spring.internal.logs;

import dev.spanwise.spring.internal.settings.BaggageFields;
import dev.spanwise.spring.internal.settings.BootProperties;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;

/** What one application wants in the MDC: the trace's id, the span's, then fields of baggage. */
final class MdcKeys {
  static final String TRACE_ID_KEY = "management.tracing.mdc.trace-id-key";
  static final String SPAN_ID_KEY = "management.tracing.mdc.span-id-key";

  private final List<String> names = new ArrayList<>();

  MdcKeys(ConfigurableEnvironment environment) {
    BootProperties boot = BootProperties.ofTracing(environment);
    names.add(Objects.requireNonNullElse(boot.text(TRACE_ID_KEY), "traceId"));
    names.add(Objects.requireNonNullElse(boot.text(SPAN_ID_KEY), "spanId"));
    if (!Boolean.FALSE.equals(boot.flag("management.tracing.baggage.correlation.enabled"))) {
      names.addAll(BaggageFields.named("correlation.fields", boot));
    }
  }

  String name(int index) {
    return names.get(index);
  }

  @Nullable String[] valuesIn(@Nullable Context context) {
    @Nullable String[] values = new String[names.size()];
    if (context != null) {
      SpanContext ids = Span.fromContext(context).getSpanContext();
      if (ids.isValid()) {
        values[0] = ids.getTraceId();
        values[1] = ids.getSpanId();
      }
      for (int i = 2; i < values.length; i++) {
        values[i] = BaggageFields.valueOf(names.get(i), context);
      }
    }
    return values;
  }
}
