package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.Redactor.MASK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.JsonText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RedactorTest {
  private final Redactor redactor = Redactor.of(true, List.of(), List.of());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "apiKey",
        "api_key",
        "API-Key",
        "X-Api-Key",
        "OPENAI_API_KEY",
        "accessToken",
        "refreshTokens",
        "private_keys",
        "Authorization",
        "http.request.header.authorization",
        "http.response.header.set-cookie",
        "db.password",
        "PGPASSWORD",
        "password2",
        "client_secret",
        "user.ssn",
        "userSSN",
        "key",
        "auth",
        "jwt",
        "refresh",
        "bearer",
        "credential",
        "private key",
        "developerToken",
        "spanwise.metadata.key"
      })
  void secretNamesAreMaskedWhateverTheValue(String name) {
    for (Object value : List.of("x", 7L, 1.5, true, new byte[1], List.of("x"), Map.of("a", "x"))) {
      assertThat(redactor.attribute(name, value)).isEqualTo(MASK);
    }
    assertThat(redactor.text("{\"" + name + "\":[1,{\"a\":\"]\"}],\"n\":1}"))
        .isEqualTo("{\"" + name + "\":\"[REDACTED]\",\"n\":1}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "promptTokens",
        "gen_ai.usage.input_tokens",
        "cache.key",
        "author",
        "gen_ai.token.type",
        "time_to_first_token",
        "nextPageToken",
        "messaging.kafka.message.key",
        "monkey",
        "oauth",
        "session.id",
        "code.signature",
        "passwordPolicy",
        "classn",
        "",
        "42"
      })
  void ordinaryNamesAreKept(String name) {
    // The second look is answered from the table of keys.
    assertThat(redactor.attribute(name, "x")).isEqualTo("x");
    assertThat(redactor.attribute(name, "x")).isEqualTo("x");
    String json = "{\"" + name + "\": 12}";
    assertThat(redactor.text(json)).isSameAs(json);
  }

  @Test
  void nestedValuesAreCopiedOnlyIfTheyChange() {
    Object harmless = AttributeValues.copyOf(Map.of("a", List.of(Map.of("b", 1), "c")));
    assertThat(redactor.attribute("x", harmless)).isSameAs(harmless);

    Map<String, Object> login = new LinkedHashMap<>();
    login.put("user", "ann");
    login.put("secret", 1L);
    login.put("args", List.of("--password", "p", "add"));
    assertThat(redactor.attribute("x", List.of(login)))
        .hasToString("[{user=ann, secret=[REDACTED], args=[--password, [REDACTED], add]}]");
    assertThat(login).containsEntry("secret", 1L);
  }

  @Test
  void usersAddNamesInAnySpelling() {
    Redactor custom = Redactor.of(true, List.of(" e-mail ", "", "contraseña", "cookie"), List.of());
    assertThat(custom.attribute("user.email", "x")).isEqualTo(MASK);
    assertThat(custom.attribute("CONTRASEÑA", "x")).isEqualTo(MASK);
    assertThat(custom.attribute("voicemail", "x")).isEqualTo("x");
    assertThat(custom.text("no user with userEmail=a@b"))
        .isEqualTo("no user with userEmail=" + MASK);
    assertThat(custom.text("Cookie: a=1; b=2")).isEqualTo("Cookie: " + MASK);
  }

  @Test
  void patternsCoverTextAndKeepJsonValid() {
    Redactor custom =
        Redactor.of(false, List.of(), List.of(Pattern.compile("sk-\\S+|\\d{16}|[A-Z]{8}|z*")));
    assertThat(custom.text("bad key sk-1 given")).isEqualTo("bad key [REDACTED] given");
    assertThat(custom.text("{\"a\":\"sk-1\", \"sk-2 x\":4111111111111111,\"token\":1}"))
        .isEqualTo("{\"a\":\"[REDACTED]\", \"[REDACTED] x\":\"[REDACTED]\",\"token\":1}");
    assertThat(custom.attribute("card", 4111111111111111L)).isEqualTo(MASK);
    assertThat(custom.text(MASK)).isSameAs(MASK);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ~ ",
      quoteCharacter = '`',
      textBlock =
          """
          (?<="otp":")\\w{1,12}   ~ {"otp":"h2","n":"x"}       ~ {"otp":"#","n":"x"}
          (?<="otp":")\\w{1,2}    ~ {"otp":"h2\\n\\u0041"}    ~ {"otp":"#\\nA"}
          "otp":"\\w{1,12}"       ~ {"otp":"h2","n":"x"}       ~ {"otp":"#","n":"x"}
          "otp": ?\\d{2}          ~ sent {"otp": 1234,"n":5}   ~ sent {"otp": "#","n":5}
          "pins":\\[[^]]{0,99}]   ~ {"pins":["a",2,true],"n":5} ~ {"pins":["#","#","#"],"n":5}
          (?<="otp":")\\w{1,12}   ~ ["{\\"otp\\":\\"h2\\"}"] ~ ["{\\"otp\\":\\"#\\"}"]
          ^\\d{6}$                ~ {"a":"123456","b":123456}  ~ {"a":"#","b":"#"}
          (\\d{4} ){3}\\d{4}     ~ [4111 1111 1111 1111]      ~ [#]
          [A-Z]{8}(?==)          ~ PASSWORD=h2                ~ #=#
          token=a;\\w{1,9}=\\w   ~ x=1;token=a;b=c;d=e        ~ x=1;#;d=e
          """)
  void patternsSeeTheWholeTextAndEachStringInIt(String pattern, String text, String expected) {
    Redactor custom = Redactor.of(true, List.of(), List.of(Pattern.compile(pattern)));
    assertThat(custom.text(text)).isEqualTo(expected.replace("#", MASK));
  }

  @Test
  void aPatternThatBacktracksWithoutEndMasksTheWholeText() {
    Redactor custom = Redactor.of(true, List.of(), List.of(Pattern.compile("(.*a){20}b")));
    assertThat(custom.text("a".repeat(200))).isEqualTo(MASK);
  }

  @Test
  void withoutBuiltInsOnlyTheUsersNamesAreSecret() {
    Redactor custom = Redactor.of(false, List.of("pin"), List.of());
    assertThat(custom.text("https://a:b@h?token=t&pin=1"))
        .isEqualTo("https://a:b@h?token=t&pin=REDACTED");
    assertThat(Redactor.of(false, List.of(), List.of()).attribute("password", "p")).isEqualTo("p");
  }

  @Test
  void settingsAddToWhatCodeGives() {
    Map<String, String> variables =
        Map.of("SPANWISE_REDACT_NAMES", "iban, ", "SPANWISE_REDACT_PATTERN", "sk-\\w+");
    Redactor custom =
        Redactor.of(
            new Settings(variables, Map.of(), Map.of(), Log.SHARED), List.of("pin"), List.of());
    assertThat(custom.text("sk-4 iban=1\npin=2 token=3"))
        .isEqualTo("# iban=#\npin=# token=#".replace("#", MASK));
  }

  @Test
  void theDefaultsApplyUntilAnEngineInstallsItsOwn() {
    Redactor.install(redactor);
    assertThat(Redactor.installed()).isSameAs(redactor);
    Redactor.install(null);
    assertThat(Redactor.installed()).isNotSameAs(redactor);
    assertThat(Redactor.installed().attribute("password", "p")).isEqualTo(MASK);
  }

  @Test
  void jsonInsideJsonIsMaskedAtEveryLevelAndEveryCut() {
    String json = "{\"a\":\"x\\\\\",\"password\":\"§§\\\"§\",\"auth\":{\"u\":[\"§\"]},\"n\":1}";
    String expected =
        "{\"a\":\"x\\\\\",\"password\":\"[REDACTED]\",\"auth\":\"[REDACTED]\",\"n\":1}";
    for (int level = 0; level < 5; level++) {
      assertThat(redactor.text(json)).isEqualTo(expected);
      for (int cut = 0; cut < json.length(); cut++) {
        String head = json.substring(0, cut);
        assertThat(redactor.text(head)).doesNotContain("§");
        assertThat(redactor.text(JsonText.of(List.of(head + "…", "next"))))
            .doesNotContain("§")
            .endsWith("\",\"next\"]");
      }
      json = JsonText.of(Map.of("content", json));
      expected = JsonText.of(Map.of("content", expected));
    }
  }
}
