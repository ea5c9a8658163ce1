package dev.spanwise.viewer.internal.query;

import dev.spanwise.viewer.internal.io.Refusal;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request's query parameters. One that is empty counts as absent. */
public final class Parameters {
  private static final Pattern DURATION =
      Pattern.compile(
          "(\\d{1,19}(?:\\.\\d{1,9})?|\\.\\d{1,9}) *(ns|us|µs|μs|ms|s|m|min|h|d|)",
          Pattern.CASE_INSENSITIVE);
  private static final BigDecimal MAX_NANOS = BigDecimal.valueOf(Long.MAX_VALUE);

  private final Map<String, List<String>> values;
  private final long nowMillis;

  public Parameters(Map<String, List<String>> values, long nowMillis) {
    this.values = values;
    this.nowMillis = nowMillis;
  }

  /** Refuses any other parameter: a misspelt filter would otherwise match everything. */
  public void allow(String... names) {
    for (String name : values.keySet()) {
      if (!List.of(names).contains(name)) {
        throw Refusal.invalid(
            "unknown parameter " + Refusal.quote(name) + "; known here: " + List.of(names));
      }
    }
  }

  List<String> all(String name) {
    return values.getOrDefault(name, List.of()).stream().filter(v -> !v.isEmpty()).toList();
  }

  public String text(String name) {
    return all(name).stream().findFirst().orElse("");
  }

  /** Returns one of the choices, or "" if the parameter is absent. */
  public String choice(String name, String... choices) {
    String value = text(name);
    if (!value.isEmpty() && !List.of(choices).contains(value)) {
      throw mismatch(name, "one of " + String.join(", ", choices));
    }
    return value;
  }

  int count(String name, int absent, int max) {
    String value = text(name);
    if (value.isEmpty()) {
      return absent;
    }
    int count = value.matches("[0-9]{1,9}") ? Integer.parseInt(value) : 0;
    if (count < 1 || count > max) {
      throw mismatch(name, "a whole number from 1 to " + max);
    }
    return count;
  }

  long durationNanos(String name, long absent) {
    if (text(name).isBlank()) {
      return absent;
    }
    Matcher duration = DURATION.matcher(text(name).strip());
    if (!duration.matches()) {
      throw mismatch(name, "a duration, such as 250ms or 1.5s");
    }
    return nanos(duration);
  }

  /** Reads an instant, or a duration that means so long ago. */
  long timeNanos(String name, long absent) {
    String value = text(name).strip();
    if (value.isEmpty()) {
      return absent;
    }
    Matcher ago = DURATION.matcher(value);
    if (ago.matches() && !ago.group(2).isEmpty()) {
      return nowMillis * 1_000_000 - nanos(ago);
    }
    try {
      return Duration.between(Instant.EPOCH, Instant.parse(value)).toNanos();
    } catch (DateTimeParseException | ArithmeticException e) {
      throw mismatch(name, "a time, such as 2026-03-01T12:00:00Z, or an age, such as 15m");
    }
  }

  private static long nanos(Matcher duration) {
    TimeUnit unit =
        switch (duration.group(2).toLowerCase(Locale.ROOT)) {
          case "ns" -> TimeUnit.NANOSECONDS;
          case "ms", "" -> TimeUnit.MILLISECONDS;
          case "s" -> TimeUnit.SECONDS;
          case "m", "min" -> TimeUnit.MINUTES;
          case "h" -> TimeUnit.HOURS;
          case "d" -> TimeUnit.DAYS;
          default -> TimeUnit.MICROSECONDS;
        };
    return new BigDecimal(duration.group(1))
        .multiply(BigDecimal.valueOf(unit.toNanos(1)))
        .min(MAX_NANOS)
        .longValue();
  }

  private Refusal mismatch(String name, String expected) {
    return Refusal.invalid(name + " must be " + expected + ", but is " + Refusal.quote(text(name)));
  }
}
