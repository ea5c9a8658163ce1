package dev.spanwise.spring.internal.observation;

import dev.spanwise.api.internal.Log;
import dev.spanwise.spring.internal.BaggageFields;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedCaseInsensitiveMap;

/**
 * The headers that a call gets from the trace, and how each meets the application's of that name.
 * One that names the span replaces it, a list is joined with it, and a baggage field gives way.
 */
final class OutgoingHeaders {
  private static final int MAX_LIST_LENGTH = 8192;
  private static final String SENTRYS = "sentry-";

  private final Map<String, String> ours = new LinkedCaseInsensitiveMap<>();
  private final Context context;

  /** Sentry's propagator picks its targets by the request. */
  OutgoingHeaders(TextMapPropagator propagator, Context context, @Nullable Object request) {
    this.context = context;
    propagator.inject(context, request, (unused, name, value) -> ours.put(name, value));
  }

  boolean isEmpty() {
    return ours.isEmpty();
  }

  void addTo(HttpHeaders headers) {
    ours.keySet().forEach(name -> add(name, headers));
  }

  /** Adds one header, if it is among ours. What an earlier call has added is not added twice. */
  void add(String name, HttpHeaders headers) {
    String value = ours.get(name);
    if (value == null) {
      return;
    }
    List<String> present = headers.getValuesAsList(name);
    if (present.isEmpty()) {
      headers.set(name, value);
    } else if (name.equalsIgnoreCase("baggage")) {
      headers.set(name, join(name, present, value, 64));
    } else if (name.equalsIgnoreCase("tracestate")) {
      headers.set(name, join(name, present, value, 32));
    } else if (BaggageFields.valueOf(name, context) == null) {
      headers.set(name, value);
    } else if (present.contains(value)) {
      List<String> theirs = present.stream().filter(other -> !other.equals(value)).toList();
      headers.set(name, theirs.isEmpty() ? value : String.join(",", theirs));
    }
  }

  /** The application's members come first, and win a key. Sentry's make sense only as a set. */
  private static String join(String name, List<String> present, String value, int maxMembers) {
    List<String> added = List.of(value.split(",", -1));
    boolean addsSentrys = added.stream().anyMatch(member -> member.startsWith(SENTRYS));
    List<String> theirs =
        present.stream()
            .filter(member -> !added.contains(member))
            .filter(member -> !(addsSentrys && member.startsWith(SENTRYS)))
            .toList();
    List<String> keys = theirs.stream().map(OutgoingHeaders::keyOf).toList();
    List<String> all =
        Stream.concat(theirs.stream(), added.stream().filter(own -> !keys.contains(keyOf(own))))
            .toList();
    String joined = String.join(",", all);
    if (theirs.isEmpty() || (all.size() <= maxMembers && joined.length() <= MAX_LIST_LENGTH)) {
      return joined;
    }
    Log.SHARED.warnOnce(
        "full-header",
        "A %s header of the application's is too full for the trace's members, which were left out."
            .formatted(name));
    return String.join(",", present);
  }

  private static String keyOf(String member) {
    return member.substring(0, Math.max(0, member.indexOf('='))).strip();
  }
}
