package dev.spanwise.internal.http;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the three forms of a date in RFC 9110. The weekday says nothing more, and is skipped. */
final class HttpDates {
  private static final String DAY = "(?<day>\\d\\d?)";
  private static final String MONTH = "(?<month>[a-z]{3})";
  private static final String TIME = "(?<time>\\d\\d:\\d\\d(:\\d\\d)?)";

  /** {@code 24 Dec 2026 08:50:00 GMT} or {@code 24-Dec-26 08:50:00 GMT}. */
  private static final String DAY_FIRST =
      DAY + "[ -]" + MONTH + "[ -](?<year>\\d{4}|\\d\\d) " + TIME + "( (?<offset>[+-]\\d{4}))?";

  /** {@code Dec 24 08:50:00 2026}, with a space before a day of one digit. */
  private static final String MONTH_FIRST =
      MONTH + " {1,2}" + DAY + " " + TIME + " (?<year>\\d{4})";

  private HttpDates() {}

  /** Returns null if the text is no date. */
  static @Nullable Instant parse(String text, Instant now) {
    text = text.toLowerCase(Locale.ROOT);
    try {
      Matcher date = Pattern.compile(DAY_FIRST).matcher(text);
      if (date.find()) {
        String offset = date.group("offset");
        return timeOf(date, now).toInstant(ZoneOffset.of(offset == null ? "Z" : offset));
      }
      date = Pattern.compile(MONTH_FIRST).matcher(text);
      return date.find() ? timeOf(date, now).toInstant(ZoneOffset.UTC) : null;
    } catch (DateTimeException impossible) {
      return null;
    }
  }

  private static LocalDateTime timeOf(Matcher date, Instant now) {
    int year = Integer.parseInt(date.group("year"));
    if (date.group("year").length() == 2) {
      int latest = now.atOffset(ZoneOffset.UTC).getYear() + 50;
      year = latest - Math.floorMod(latest - year, 100);
    }
    List<String> months = List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" ", -1));
    int month = months.indexOf(date.group("month")) + 1;
    return LocalDateTime.of(year, month, Integer.parseInt(date.group("day")), 0, 0)
        .with(LocalTime.parse(date.group("time")));
  }
}
