package dev.spanwise.internal.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An answer, read whole.
 *
 * @param headers by names in lower case; repeated ones are joined with commas
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record HttpReply(int status, Map<String, String> headers, byte[] body) {

  public @Nullable String header(String lowerCaseName) {
    return headers.get(lowerCaseName);
  }

  public boolean isSuccess() {
    return status / 100 == 2;
  }

  /** Returns the wait that {@code Retry-After} asks for, as seconds or a date, or -1 for none. */
  public long retryAfterNanos() {
    String value = header("retry-after");
    if (value == null || value.isEmpty()) {
      return -1;
    }
    try {
      if (Character.isDigit(value.charAt(0)) && value.indexOf(':') < 0) {
        return (long) (Double.parseDouble(value) * 1e9);
      }
      Instant until = ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant();
      return MILLISECONDS.toNanos(Math.max(0, Instant.now().until(until, ChronoUnit.MILLIS)));
    } catch (NumberFormatException | DateTimeException | ArithmeticException unreadable) {
      return -1;
    }
  }
}
