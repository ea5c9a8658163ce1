package dev.spanwise.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpDatesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Thu, 24 Dec 2026 08:50:00 GMT    | 2026-12-24T08:50:00Z",
        "Thursday, 24-Dec-26 08:50:00 GMT | 2026-12-24T08:50:00Z",
        "Thu Dec 24 08:50:00 2026         | 2026-12-24T08:50:00Z",
        "Sun Jan  3 08:50:01 2027         | 2027-01-03T08:50:01Z",
        "Sun, 3 Jan 2027 09:50:00 +0100   | 2027-01-03T08:50:00Z",
        "Thursday, 24-Dec-76 08:50:00 GMT | 2076-12-24T08:50:00Z",
        "Saturday, 24-Dec-77 08:50:00 GMT | 1977-12-24T08:50:00Z",
        "Thu, 31 Feb 2026 08:50:00 GMT    |",
        "Thu, 24 Dez 2026 08:50:00 GMT    |",
        "Thu Dec 24 25:50:00 2026         |",
        "tomorrow                         |"
      })
  void allThreeFormsAreRead(String text, Instant expected) {
    assertThat(HttpDates.parse(text, Instant.parse("2026-12-24T08:00:00Z"))).isEqualTo(expected);
  }
}
