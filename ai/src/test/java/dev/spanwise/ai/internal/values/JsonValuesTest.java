package dev.spanwise.ai.internal.values;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Jackson is the oracle: both must refuse a text, or read the same value from it. */
class JsonValuesTest {
  private static final String REFUSED = "refused";
  private static final JsonMapper JACKSON =
      JsonMapper.builder().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).build();
  private static final List<String> SEEDS =
      List.of(
          "{\"a\": [1, -0, 0.5, -1.25e+3, 2E-2, true, false, null], \"a\": {}, \"\": [[], {}]}",
          " [\"x\\n\\t\\\"\\\\\\/\\b\\f\\r\", \"\\u00e9\\uD83D\\ude00\", \"é😀\"]\r\n",
          "[9223372036854775807, 9223372036854775808, -9223372036854775808, 1e999]",
          "{\"k\":{\"l\":[{\"m\":null}]}}",
          "-10.5",
          "\"\"");
  private static final String NOISE = "{}[]\",:\\-+.eEu019 \t\n\0/ntf'٣";

  @Test
  void agreesWithJacksonOnDamagedTexts() {
    Random random = new Random(7);
    int accepted = 0;
    for (int round = 0; round < 20_000; round++) {
      StringBuilder text = new StringBuilder(SEEDS.get(round % SEEDS.size()));
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        int from = random.nextInt(NOISE.length());
        text.replace(at, at + random.nextInt(3), NOISE.substring(from, from + random.nextInt(2)));
      }
      String expected = byJackson(text.toString());
      assertThat(byUs(text.toString())).as("%s", text).isEqualTo(expected);
      accepted += expected.equals(REFUSED) ? 0 : 1;
    }
    assertThat(accepted).isBetween(5_000, 15_000);
  }

  @Test
  void refusesWhatWouldTakeMuchStackOrTime() {
    assertThat(byUs("[".repeat(500) + "]".repeat(500))).isNotEqualTo(REFUSED);
    assertThat(byUs("[".repeat(501) + "]".repeat(501))).isEqualTo(REFUSED);
    assertThat(byUs("1".repeat(1001))).isEqualTo(REFUSED);
  }

  private static String byUs(String text) {
    try {
      return JACKSON.writeValueAsString(JsonValues.parse(text));
    } catch (IllegalArgumentException malformed) {
      return REFUSED;
    }
  }

  private static String byJackson(String text) {
    try {
      return JACKSON.writeValueAsString(JACKSON.readValue(text, Object.class));
    } catch (JacksonException malformed) {
      return REFUSED;
    }
  }
}
