package dev.spanwise.internal.propagation;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.api.trace.TraceStateBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@code tracestate} header. The stock class refuses keys that level 2 of the standard allows,
 * such as {@code foo@bar@baz}, and so would lose other vendors' state.
 */
public final class W3cTraceState implements TraceState {
  private static final int MAX_MEMBERS = 32;
  private static final int MAX_PART = 256;

  /** In the order of the header. */
  private final Map<String, String> members;

  private W3cTraceState(Map<String, String> members) {
    this.members = Collections.unmodifiableMap(members);
  }

  /** Returns the empty state if one member is bad or there are too many, as the standard asks. */
  static TraceState parse(String header) {
    Map<String, String> members = new LinkedHashMap<>();
    int count = 0;
    for (int from = 0, to; from <= header.length(); from = to + 1) {
      to = header.indexOf(',', from);
      to = to < 0 ? header.length() : to;
      String member = withoutPadding(header.substring(from, to));
      if (member.isEmpty()) {
        continue;
      }
      int equals = member.indexOf('=');
      String key = member.substring(0, Math.max(0, equals));
      String value = member.substring(equals + 1);
      if (++count > MAX_MEMBERS || !isKey(key) || !isValue(value)) {
        return TraceState.getDefault();
      }
      members.putIfAbsent(key, value);
    }
    return of(members);
  }

  /** Prefers the stock class, which other code compares with, whenever it can hold the members. */
  private static TraceState of(Map<String, String> members) {
    TraceStateBuilder stock = TraceState.builder();
    List<String> keys = new ArrayList<>(members.keySet());
    for (int i = keys.size() - 1; i >= 0; i--) {
      stock.put(keys.get(i), requireNonNull(members.get(keys.get(i))));
    }
    TraceState built = stock.build();
    return built.size() == members.size() ? built : new W3cTraceState(members);
  }

  /** Returns any state as the header's text. */
  public static String textOf(TraceState state) {
    StringJoiner text = new StringJoiner(",");
    try {
      state.forEach((key, value) -> text.add(key + "=" + value));
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Reading a trace state", fault);
    }
    return text.toString();
  }

  static String withoutPadding(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && (text.charAt(start) == ' ' || text.charAt(start) == '\t')) {
      start++;
    }
    while (end > start && (text.charAt(end - 1) == ' ' || text.charAt(end - 1) == '\t')) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isKey(@Nullable String key) {
    if (key == null || key.isEmpty() || key.length() > MAX_PART) {
      return false;
    }
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (!(c >= 'a' && c <= 'z')
          && !(c >= '0' && c <= '9')
          && (i == 0 || "_-*/@".indexOf(c) < 0)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isValue(@Nullable String value) {
    if (value == null || value.isEmpty() || value.length() > MAX_PART || value.endsWith(" ")) {
      return false;
    }
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c < ' ' || c > '~' || c == ',' || c == '=') {
        return false;
      }
    }
    return true;
  }

  @Override
  public @Nullable String get(String key) {
    return members.get(key);
  }

  @Override
  public int size() {
    return members.size();
  }

  @Override
  public boolean isEmpty() {
    return members.isEmpty();
  }

  @Override
  public void forEach(BiConsumer<String, String> consumer) {
    members.forEach(consumer);
  }

  @Override
  public Map<String, String> asMap() {
    return members;
  }

  @Override
  public TraceStateBuilder toBuilder() {
    return new TraceStateBuilder() {
      private Map<String, String> changed = new LinkedHashMap<>(members);

      @Override
      public TraceStateBuilder put(String key, String value) {
        if (isKey(key) && isValue(value)) {
          Map<String, String> newestFirst = new LinkedHashMap<>(Map.of(key, value));
          for (Map.Entry<String, String> member : changed.entrySet()) {
            if (newestFirst.size() < MAX_MEMBERS) {
              newestFirst.putIfAbsent(member.getKey(), member.getValue());
            }
          }
          changed = newestFirst;
        }
        return this;
      }

      @Override
      public TraceStateBuilder remove(String key) {
        changed.remove(key);
        return this;
      }

      @Override
      public TraceState build() {
        return of(new LinkedHashMap<>(changed));
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof W3cTraceState state && toString().equals(state.toString());
  }

  @Override
  public int hashCode() {
    return members.hashCode();
  }

  @Override
  public String toString() {
    return textOf(this);
  }
}
