package dev.spanwise.ai.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.testing.Warnings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AiSettingsTest {
  @RegisterExtension final Traced traced = new Traced();
  @RegisterExtension final Warnings warnings = new Warnings();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true|true",
        "' TRUE\r'|true",
        "\"true\"|true",
        "SPAN_ONLY|true",
        "NO_CONTENT|false",
        "''|false"
      })
  void contentCaptureTakesTheFormsThatPeopleType(String value, boolean expected) {
    traced.settings(Map.of(AiSettings.CAPTURE_CONTENT, value));
    assertThat(AiSettings.current().captureContent()).isEqualTo(expected);
  }

  @Test
  void aSystemPropertyWorksOnAnyEngine() {
    System.setProperty("spanwise.ai.max.items", "7");
    try {
      assertThat(AiSettings.current().maxItems()).isEqualTo(7);
    } finally {
      System.clearProperty("spanwise.ai.max.items");
    }
  }

  @Test
  void aBadValueIsNamedOnceAndTheDefaultIsUsed() {
    traced.settings(Map.of("spanwise.ai.max.text", "64kB"));
    assertThat(AiSettings.current().maxText()).isEqualTo(65_536);
    assertThat(AiSettings.current().maxSize()).isEqualTo(262_144);
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains("spanwise.ai.max.text=\"64kB\"", "whole number");
  }
}
