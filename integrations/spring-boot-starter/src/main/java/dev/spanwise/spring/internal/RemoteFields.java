package dev.spanwise.spring.internal;

import dev.spanwise.spring.internal.settings.BaggageFields;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.BaggageBuilder;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each baggage field a header of its own. */
record RemoteFields(List<String> fields) implements TextMapPropagator {
  @Override
  public <C> void inject(Context context, @Nullable C carrier, TextMapSetter<C> setter) {
    for (String field : fields) {
      String value = BaggageFields.valueOf(field, context);
      // A caller can put anything into baggage, and a client throws for a header it cannot send.
      if (value != null && value.chars().allMatch(c -> c >= ' ' && c <= '~')) {
        setter.set(carrier, field, value);
      }
    }
  }

  @Override
  public <C> Context extract(Context context, @Nullable C carrier, TextMapGetter<C> getter) {
    Context found = context;
    for (String field : fields) {
      String value = getter.get(carrier, field);
      if (value != null) {
        BaggageBuilder baggage = Baggage.fromContext(found).toBuilder();
        found = found.with(baggage.put(field, value).build());
      }
    }
    return found;
  }
}
