package dev.spanwise.sentry.internal.transport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.internal.sink.Delivery;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.json.JsonGenerator;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Adds up what was not sent, for Sentry's statistics. Thread-safe. */
public final class ClientReports {
  /** Sentry counts no reason that it does not know. */
  public enum Reason {
    QUEUE_OVERFLOW,
    RATELIMIT_BACKOFF,
    NETWORK_ERROR,
    SEND_ERROR,
    SAMPLE_RATE,
    IGNORED,
    INTERNAL_SDK_ERROR
  }

  private final boolean enabled;
  private final Map<Reason, LongAdder> spans = counters();
  private final Map<Reason, LongAdder> errors = counters();

  /** Only the destination's thread touches it. */
  private final Map<DropReason, Long> missedSoFar = new EnumMap<>(DropReason.class);

  public ClientReports(boolean enabled) {
    this.enabled = enabled;
  }

  private static Map<Reason, LongAdder> counters() {
    Map<Reason, LongAdder> counters = new EnumMap<>(Reason.class);
    for (Reason reason : Reason.values()) {
      counters.put(reason, new LongAdder());
    }
    return counters;
  }

  public void count(Category category, Reason reason, long quantity) {
    if (category != Category.INTERNAL) {
      requireNonNull((category == Category.SPAN ? spans : errors).get(reason)).add(quantity);
    }
  }

  /** Returns a report of what was dropped since the last one, or null if nothing was. */
  public @Nullable Envelope take(Delivery delivery) {
    countMissed(delivery, DropReason.QUEUE_FULL, Reason.QUEUE_OVERFLOW);
    countMissed(delivery, DropReason.TAIL_SAMPLED, Reason.SAMPLE_RATE);
    countMissed(delivery, DropReason.IGNORED, Reason.IGNORED);
    if (!enabled || (isEmpty(spans) && isEmpty(errors))) {
      return null;
    }
    Json payload = new Json();
    try (JsonGenerator json = payload.generator()) {
      json.writeStartObject();
      Json.time(json, "timestamp", MILLISECONDS.toNanos(System.currentTimeMillis()));
      json.writeArrayPropertyStart("discarded_events");
      drain(json, Category.SPAN, spans);
      drain(json, Category.ERROR, errors);
      json.writeEndArray().writeEndObject();
    }
    return new Envelope(Category.INTERNAL, 1, null, Map.of(), payload);
  }

  private void countMissed(Delivery delivery, DropReason cause, Reason reason) {
    long total = delivery.missed(cause);
    count(Category.SPAN, reason, total - requireNonNullElse(missedSoFar.put(cause, total), 0L));
  }

  private static boolean isEmpty(Map<Reason, LongAdder> counters) {
    for (LongAdder counter : counters.values()) {
      if (counter.sum() > 0) {
        return false;
      }
    }
    return true;
  }

  private static void drain(
      JsonGenerator json, Category category, Map<Reason, LongAdder> counters) {
    for (Map.Entry<Reason, LongAdder> counter : counters.entrySet()) {
      long quantity = counter.getValue().sumThenReset();
      if (quantity > 0) {
        json.writeStartObject();
        Json.text(json, "reason", counter.getKey().name().toLowerCase(Locale.ROOT));
        Json.text(json, "category", category.label);
        json.writeNumberProperty("quantity", quantity).writeEndObject();
      }
    }
  }
}
