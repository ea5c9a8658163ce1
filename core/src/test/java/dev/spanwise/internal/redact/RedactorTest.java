package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.Redactor.MASK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.internal.AttributeValues;
import dev.spanwise.api.internal.JsonText;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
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

  static Stream<Arguments> texts() {
    return """
        https://ann:p@ss@db/x?a=1 => https://REDACTED:REDACTED@db/x?a=1
        https://ghp_abc@host => https://REDACTED@host
        /a?api_key=k&page=2#access_token=t => /a?api_key=REDACTED&page=2#access_token=REDACTED
        key=k&X-Amz-Signature=s&q=1 => key=REDACTED&X-Amz-Signature=REDACTED&q=1
        /a?user%5Bpassword%5D=p&user[token]=t => /a?user%5Bpassword%5D=REDACTED&user[token]=REDACTED
        /a?next=%2Fb%3Fkey%3Dk%26n%3D1&m=2 => /a?next=%2Fb%3Fkey%3DREDACTED%26n%3D1&m=2
        jdbc:sqlserver://h;user=a@b;password=p@1;x=1 => jdbc:sqlserver://h;user=a@b;password=[REDACTED];x=1
        Login[user=ann, password=a,b)c] => Login[user=ann, password=[REDACTED]]
        {Authorization=Bearer abc, Accept=*/*} => {Authorization=[REDACTED], Accept=*/*}
        [Authorization:"Bearer abc", Accept:"x"] => [Authorization:"[REDACTED]", Accept:"x"]
        sent Cookie: a=1; b=2 => sent Cookie: [REDACTED]
        curl -H Authorization:Bearer abc => curl -H Authorization:[REDACTED]
        Call[token=Bearer abc, n=1] => Call[token=[REDACTED], n=1]
        sent X-Api-Key: Basic abc twice => sent X-Api-Key: [REDACTED] twice
        sent X-Vault-Token: abc twice => sent X-Vault-Token: [REDACTED] twice
        with GITHUB_TOKEN: abc => with GITHUB_TOKEN: [REDACTED]
        "jwt.secret: a\\napp:\\n  token: b\\n  n: 1" => "jwt.secret: [REDACTED]\\napp:\\n  token: [REDACTED]\\n  n: 1"
        "K[privateKey=-----BEGIN KEY-----\\nabc\\n-----END KEY-----, n=1]" => "K[privateKey=[REDACTED], n=1]"
        "private_key: -----BEGIN KEY-----\\ncut he" => "private_key: [REDACTED]"
        wrong password: hunter2 for ann => wrong password: [REDACTED] for ann
        tool --password hunter2 -Ddb.secret=s add => tool --password [REDACTED] -Ddb.secret=[REDACTED] add
        ["add","--token","t","x"] => ["add","--token","[REDACTED]","x"]
        set password = 'a b' where id = 1 => set password = '[REDACTED]' where id = 1
        {'token': 'a', 'n': 1} => {'token': '[REDACTED]', 'n': 1}
        { token: 'a', n: 1 } => { token: '[REDACTED]', n: 1 }
        a 5" disk said {"jwt" : 12} twice => a 5" disk said {"jwt" : "[REDACTED]"} twice
        body="{\\"jwt\\":\\"a\\\\\\"b\\",\\"n\\":1}" => body="{\\"jwt\\":\\"[REDACTED]\\",\\"n\\":1}"
        {"pass\\u0077ord":"p"} => {"pass\\u0077ord":"[REDACTED]"}
        {"u":"https:\\/\\/h\\/?a\\u003d1\\u0026token\\u003dt"} => {"u":"https://h/?a=1&token=REDACTED"}
        {"u":"https:\\/\\/a:b@h"} => {"u":"https://REDACTED:REDACTED@h"}
        {"log":"one\\nssn=1\\ntwo"} => {"log":"one\\nssn=[REDACTED]\\ntwo"}
        {"n":1,"password":"cut he => {"n":1,"password":"[REDACTED]"
        ord":"x","secret":{"a":["cut => ord":"x","secret":"[REDACTED]"
        """
        .lines()
        .map(line -> Arguments.of((Object[]) line.split(" => ", 2)));
  }

  @ParameterizedTest
  @MethodSource("texts")
  void secretsInTextAreMaskedOnce(String text, String expected) {
    String safe = redactor.text(text);
    assertThat(safe).isEqualTo(expected);
    assertThat(redactor.text(safe)).isSameAs(safe);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/users/{id}",
        "https://shop.example:8443/a?page=2&mail=ann@example.com",
        "Handler:/api/token",
        "Interceptor:Auth",
        "Unexpected token: <",
        "shop.BadToken: expired",
        "POST /get-token: 401",
        "http://authorization:8080/x",
        "update u set password=?, token = $2 where id=?",
        "an entry with key=42",
        "if (token == null)",
        "/a?token=&b=1",
        "[INFO] {} [1, 2] \"",
        "--token --verbose"
      })
  void harmlessTextIsReturnedAsItIs(String text) {
    assertThat(redactor.text(text)).isSameAs(text);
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
    assertThat(custom.text("{\"a\":\"sk-1\",\"sk-2\":4111111111111111,\"token\":1}"))
        .isEqualTo("{\"a\":\"[REDACTED]\",\"[REDACTED]\":\"[REDACTED]\",\"token\":1}");
    assertThat(custom.attribute("card", 4111111111111111L)).isEqualTo(MASK);
    assertThat(custom.text(MASK)).isSameAs(MASK);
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
    assertThat(custom.text("iban=1 pin=2 token=3 sk-4"))
        .isEqualTo("iban=# pin=# token=# #".replace("#", MASK));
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

  @Test
  void theQuickLookNeverClearsWhatTheFullPassWouldChange() {
    String[] pieces = {
      "token",
      "password",
      "key",
      "ssn",
      "Cookie",
      "x",
      "1",
      "\"",
      "\"",
      "'",
      "\\",
      ":",
      ":",
      "=",
      " ",
      "\n",
      "{",
      "}",
      "[",
      "]",
      ",",
      "?",
      "&",
      "://",
      "@",
      "%3D",
      "%26",
      "--",
      "-",
      ";",
      "$"
    };
    Random random = new Random(7);
    int changed = 0;
    for (int round = 0; round < 50_000; round++) {
      StringBuilder built = new StringBuilder();
      for (int i = random.nextInt(12); i >= 0; i--) {
        built.append(pieces[random.nextInt(pieces.length)]);
      }
      String text = built.toString();
      assertThat(Suspicion.bySearches(text, redactor.names()))
          .as(text)
          .isEqualTo(Suspicion.byLoop(text, redactor.names()));
      String full = new TextRedaction(redactor, text, 0).run();
      assertThat(redactor.text(text)).as(text).isEqualTo(full);
      assertThat(redactor.text('"' + JsonStrings.encode(text) + '"'))
          .as(text)
          .isEqualTo('"' + JsonStrings.encode(full) + '"');
      changed += full.equals(text) ? 0 : 1;
    }
    assertThat(changed).isGreaterThan(500);
  }

  /** Work that grew with the square of these two million characters would take many minutes. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        ":",
        "\\",
        "\"",
        "[",
        " ",
        "-",
        " --a",
        "%3D",
        "://",
        "1=",
        "\":",
        "token=?,",
        "://a@"
      })
  @Timeout(60)
  void longRunsOfOneTriggerAreReadInOnePass(String piece) {
    String text = "password=p " + piece.repeat(2_000_000 / piece.length()) + ":";
    assertThat(redactor.text(text)).startsWith("password=[REDACTED] ");
  }
}
