package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.Redactor.MASK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.internal.redact.readers.JsonStrings;
import dev.spanwise.internal.redact.readers.TextRedaction;
import dev.spanwise.internal.redact.scan.Passage;
import dev.spanwise.internal.redact.scan.TextKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Texts as applications write them: what must be masked, and what must stay. */
class SamplesTest {
  private final Redactor redactor = Redactor.of(true, List.of(), List.of());

  record Sample(String key, String text) {
    static Sample of(String line) {
      int keyEnd = line.indexOf('»');
      return new Sample(
          keyEnd < 0 ? "note" : line.substring(1, keyEnd),
          line.substring(keyEnd + 1).replace("§", MASK).replace('⏎', '\n').replace('⇥', '\t'));
    }
  }

  private static List<Sample> read(String file) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/redaction", file)).stream()
        .filter(line -> !line.isEmpty() && !line.startsWith("# "))
        .map(Sample::of)
        .toList();
  }

  static Stream<Arguments> masked() throws IOException {
    List<Sample> lines = read("masked.txt");
    return IntStream.range(0, lines.size() / 2)
        .mapToObj(i -> Arguments.of(lines.get(2 * i), lines.get(2 * i + 1).text()));
  }

  static List<Sample> harmless() throws IOException {
    return read("harmless.txt");
  }

  @ParameterizedTest
  @MethodSource("masked")
  void secretsAreMaskedOnceAndAlsoInsideJson(Sample sample, String expected) {
    assertThat(redactor.attribute(sample.key(), sample.text())).isEqualTo(expected);
    assertThat(redactor.attribute(sample.key(), expected)).isSameAs(expected);
    assertThat(redactor.attribute(sample.key(), sample.text().replace("\n", "\r\n")))
        .isEqualTo(expected.replace("\n", "\r\n"));
    if (sample.key().equals("note")) {
      assertThat(redactor.text(inJson(sample.text()))).isEqualTo(inJson(expected));
    }
  }

  private static String inJson(String text) {
    String padding = "long enough to be searched ".repeat(10);
    return "[\"%s\",\"%s\"]".formatted(padding, JsonStrings.encode(text));
  }

  @ParameterizedTest
  @MethodSource("harmless")
  void harmlessTextIsReturnedAsItIs(Sample sample) {
    assertThat(redactor.attribute(sample.key(), sample.text())).isSameAs(sample.text());
    // The quick look must not be all that saves it.
    Passage passage = new Passage(sample.text(), TextKind.of(sample.key()), false);
    assertThat(TextRedaction.run(redactor, passage)).isSameAs(sample.text());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "code code_verifier device_code user_code tx_code pre-authorized_code auth_req_id",
        "assertion client_assertion client_secret software_statement oauth_verifier oauth_signature",
        "id_token id_token_hint login_hint_token logout_token subject_token actor_token",
        "claim_token ticket pct rpt cnf req_cnf rs_cnf device_secret",
        "SAMLRequest SAMLResponse SAMLart Signature wresult"
      })
  void theCredentialsOfSignOnProtocolsAreMaskedInQueriesAndForms(String names) {
    for (String name : names.split(" ", -1)) {
      for (String form : List.of("/cb?%s&state=1", "%s&state=1", "state=1&%s", "/cb#%s")) {
        assertThat(redactor.text(form.formatted(name + "=hunter2")))
            .isEqualTo(form.formatted(name + "=REDACTED"));
      }
      assertThat(redactor.attribute("url.query", name + "=hunter2")).isEqualTo(name + "=REDACTED");
    }
  }
}
