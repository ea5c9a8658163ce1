package dev.spanwise.sentry.internal.transport;

import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.json.JsonGenerator;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An envelope with one item.
 *
 * @param quantity the number of spans, or 1
 * @param trace the sampling context, which a client report has none of
 */
public record Envelope(
    Category category,
    int quantity,
    @Nullable String eventId,
    Map<String, String> trace,
    Json payload) {

  /** Returns the envelope as it is sent now. */
  Json toBytes() {
    Json bytes = new Json();
    try (JsonGenerator json = bytes.generator()) {
      json.writeStartObject();
      Json.text(json, "event_id", eventId);
      Json.text(json, "sent_at", Instant.now().toString());
      Json.sdk(json);
      if (!trace.isEmpty()) {
        json.writeObjectPropertyStart("trace");
        trace.forEach((key, value) -> Json.text(json, key, value));
        json.writeEndObject();
      }
      json.writeEndObject();
    }
    try (JsonGenerator json = bytes.append("\n").generator()) {
      json.writeStartObject();
      Json.text(json, "type", itemType());
      if (category == Category.SPAN) {
        json.writeNumberProperty("item_count", quantity);
        Json.text(json, "content_type", "application/vnd.sentry.items.span.v2+json");
      }
      json.writeNumberProperty("length", payload.size());
      json.writeEndObject();
    }
    return bytes.append("\n").append(payload);
  }

  private String itemType() {
    return switch (category) {
      case SPAN -> "span";
      case ERROR -> "event";
      case INTERNAL -> "client_report";
    };
  }
}
