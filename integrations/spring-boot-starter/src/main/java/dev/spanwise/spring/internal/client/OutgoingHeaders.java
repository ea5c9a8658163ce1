package dev.spanwise.spring.internal.client;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.spring.internal.settings.BaggageFields;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.ArrayList;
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
public final class OutgoingHeaders {
  private static final int MAX_LIST_LENGTH = 8192;
  private static final String SENTRYS = "sentry-";

  private final Map<String, String> ours = new LinkedCaseInsensitiveMap<>();
  private final Context context;

  OutgoingHeaders(Context context) {
    this.context = context;
  }

  /** Sentry's propagator picks its targets by the request. */
  public OutgoingHeaders(TextMapPropagator propagator, Context context, @Nullable Object request) {
    this(context);
    propagator.inject(context, request, (unused, name, value) -> put(name, value));
  }

  /** Keeps a copy, whose identity tells it from an equal value of the application's. */
  @SuppressWarnings("StringOperationCanBeSimplified")
  void put(String name, @Nullable String value) {
    if (value != null) {
      ours.put(name, new String(value));
    }
  }

  boolean isEmpty() {
    return ours.isEmpty();
  }

  public void addTo(HttpHeaders headers) {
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
    } else {
      giveWay(name, value, headers);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static void giveWay(String name, String value, HttpHeaders headers) {
    List<String> theirs = new ArrayList<>(linesOf(headers).getOrDefault(name, List.of()));
    if (theirs.removeIf(line -> line == value) && !theirs.isEmpty()) {
      headers.put(name, theirs);
    }
  }

  /** Copies the headers as they were written. {@code get} differs between Spring 6 and 7. */
  static Map<String, List<String>> linesOf(HttpHeaders headers) {
    Map<String, List<String>> lines = new LinkedCaseInsensitiveMap<>();
    headers.forEach((name, values) -> lines.put(name, new ArrayList<>(values)));
    return lines;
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
