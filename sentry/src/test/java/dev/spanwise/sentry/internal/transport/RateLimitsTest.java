package dev.spanwise.sentry.internal.transport;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.internal.http.HttpReply;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateLimitsTest {
  private final RateLimits limits = new RateLimits();

  private void answer(int status, String header, String retryAfter, long atSeconds) {
    Map<String, String> headers = new HashMap<>();
    headers.put("x-sentry-rate-limits", header);
    headers.put("retry-after", retryAfter);
    limits.update(new HttpReply(status, headers, new byte[0]), SECONDS.toNanos(atSeconds));
  }

  private void assertLimitedFor(Category category, double seconds) {
    long end = (long) (seconds * 1e9);
    assertThat(limits.covers(category, end - 1)).as("just before").isEqualTo(seconds > 0);
    assertThat(limits.covers(category, end)).as("at the end").isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "200 | 60:span;error:key, 2700::organization | | 2700 | 2700 | 2700",
        "200 | 60:span;error:key:reason:more | | 60 | 60 | 0",
        "200 | 2.5 : error ; span , 9:span, 4:span | | 9 | 2.5 | 0",
        "429 | 60:transaction;internal:key | 30 | 0 | 0 | 0",
        "429 | | 30 | 30 | 30 | 30",
        "429 | | | 60 | 60 | 60",
        "429 | soon:span | never | 60 | 60 | 60",
        "200 | -5:span, NaN:span, ,:, 7:error | | 0 | 7 | 0",
        "503 | | 30 | 0 | 0 | 0",
        "200 | 99999999999999999999:span | | 86400 | 0 | 0",
      })
  void anAnswerLimitsWhatItNames(
      int status, String header, String retryAfter, double spans, double errors, double reports) {
    answer(status, header, retryAfter, 0);

    assertLimitedFor(Category.SPAN, spans);
    assertLimitedFor(Category.ERROR, errors);
    assertLimitedFor(Category.INTERNAL, reports);
  }

  @Test
  void aLaterDeadlineReplacesAnEarlierOneButNotTheReverse() {
    answer(200, "60:span;error", null, 0);
    answer(200, "5:span, 70:error", null, 10);

    assertLimitedFor(Category.SPAN, 60);
    assertLimitedFor(Category.ERROR, 80);
    assertThat(limits.covers(Category.ERROR, 1)).isTrue();
  }
}
