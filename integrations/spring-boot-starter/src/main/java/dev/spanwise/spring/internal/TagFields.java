package dev.spanwise.spring.internal;

import dev.spanwise.spring.internal.settings.BaggageFields;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import java.util.List;

/** Makes each baggage field an attribute of the spans that start under it. */
record TagFields(List<String> fields) implements SpanProcessor {
  @Override
  public void onStart(Context parent, ReadWriteSpan span) {
    for (String field : fields) {
      String value = BaggageFields.valueOf(field, parent);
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
