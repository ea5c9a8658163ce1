package dev.spanwise.spring.internal.settings;

import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.BaggageBuilder;
import io.opentelemetry.api.baggage.BaggageEntry;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What Boot does with the baggage entries that its properties name. */
public final class BaggageFields {
  private BaggageFields() {}

  /** Returns the names of one kind, such as {@code remote-fields}. */
  public static List<String> named(String kind, BootProperties boot) {
    return isOn(boot) ? boot.list("management.tracing.baggage." + kind) : List.of();
  }

  public static boolean isOn(BootProperties boot) {
    return !Boolean.FALSE.equals(boot.flag("management.tracing.baggage.enabled"));
  }

  /** Ignores case, since a field is also the name of a header. */
  public static @Nullable String valueOf(String field, Context context) {
    for (Map.Entry<String, BaggageEntry> entry : Baggage.fromContext(context).asMap().entrySet()) {
      if (entry.getKey().equalsIgnoreCase(field)) {
        return entry.getValue().getValue();
      }
    }
    return null;
  }

  /** Gives each field a header of its own. */
  public record Remote(List<String> fields) implements TextMapPropagator {
    @Override
    public <C> void inject(Context context, @Nullable C carrier, TextMapSetter<C> setter) {
      for (String field : fields) {
        String value = valueOf(field, context);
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

  /** Makes each field an attribute of the spans that start under it. */
  public record Tags(List<String> fields) implements SpanProcessor {
    @Override
    public void onStart(Context parent, ReadWriteSpan span) {
      for (String field : fields) {
        String value = valueOf(field, parent);
        if (value != null) {
          span.setAttribute(field, value);
        }
      }
    }

    @Override
    public boolean isStartRequired() {
      return true;
    }

    @Override
    public void onEnd(ReadableSpan span) {}

    @Override
    public boolean isEndRequired() {
      return false;
    }
  }
}
