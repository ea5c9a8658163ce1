package dev.spanwise.spring.internal.settings;

import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.BaggageEntry;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The baggage entries that Boot's properties name. */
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
}
