package dev.spanwise.stress;

import static dev.spanwise.stress.EncoderFuzzing.require;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.spanwise.api.internal.values.JsonText;
import dev.spanwise.internal.redact.Redactor;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** No text may make redaction throw or hang, and no part of a named secret may come out. */
public final class RedactionFuzzing {
  /** Stands only in secrets. */
  private static final String MARK = "ß";

  private static final Redactor PLAIN = Redactor.of(true, List.of(), List.of());
  private static final Redactor WITH_PATTERN =
      Redactor.of(true, List.of("pin"), List.of(Pattern.compile("\"otp\":\"\\w{1,9}|\\d{7}")));
  private static final List<String> KEYS =
      List.of("a", "url.full", "url.query", "db.query.text", "exception.stacktrace");

  /**
   * @param text has {@code %s} for the secret
   * @param fit makes any text a secret that this container can hold
   */
  private record Layout(String text, UnaryOperator<String> fit) {}

  private static final List<Layout> LAYOUTS =
      List.of(
          new Layout("kept failed for password=%s", without("\r\n")),
          new Layout("kept:\n  private_key: >\n    %s", without("\r\n")),
          new Layout("Host: kept\r\nX-Auth-Token: Token %s", without("\r\n")),
          new Layout("Smtp{host=kept, password -> %s}", without(",\r\n{}")),
          new Layout("Key (kept, api_key)=(7, %s)", without("\r\n()")),
          new Layout("Server=kept;Password=%s", without("\r\n;")),
          new Layout("/kept?code=%s", secret -> secret.replaceAll("[\\x00- &#]", "")),
          new Layout("kept postgres://app:%s@pg", secret -> secret.replaceAll("[\\x00- ]", "")),
          new Layout("kept password: \"%s\"", RedactionFuzzing::escaped),
          new Layout(
              "update kept set password='%s'",
              secret -> without("\r\n\\").apply(secret).replace("'", "''")));

  private RedactionFuzzing() {}

  public static void fuzzerTestOneInput(FuzzedDataProvider data) {
    Redactor redactor = data.consumeBoolean() ? PLAIN : WITH_PATTERN;
    int choice = data.consumeInt(0, 2);
    String key = data.pickValue(KEYS);
    Layout layout = data.pickValue(LAYOUTS);
    int limit = data.consumeInt(0, 200);
    String first = data.consumeString(60).replace(MARK, "");
    String second = data.consumeRemainingAsString().replace(MARK, "");
    if (choice == 0) {
      // A fault inside is contained, and shows as a text that is masked whole.
      String text = "kept\n." + first + second;
      require(redactor.attribute(key, text).toString().startsWith("kept"), "reading " + text);
    } else if (choice == 1) {
      staysJson(redactor, first, second);
    } else {
      hides(layout, MARK + first + MARK + second + MARK, limit);
    }
  }

  private static void staysJson(Redactor redactor, String first, String second) {
    String json =
        JsonText.of(List.of(first, 1L, Map.of("password", MARK + second), second, "kept"));
    String safe = redactor.text(json);
    require(!safe.contains(MARK), "hiding the member of " + json);
    require(
        safe.contains(",{\"password\":\"" + Redactor.MASK + "\"},\"") && safe.endsWith("\"]"),
        "keeping the structure of " + json);
  }

  private static void hides(Layout layout, String secret, int limit) {
    String text = layout.text().formatted(layout.fit().apply(secret));
    String safe = PLAIN.text(text);
    require(safe.contains("kept") && !safe.contains(MARK), "hiding the secret of " + text);
    require(PLAIN.text(safe).equals(safe), "a second pass over " + text);
    require(!PLAIN.cut("", text, limit).contains(MARK), "cutting " + text + " at " + limit);
    require(!PLAIN.text(JsonText.of(List.of(text))).contains(MARK), "reading as JSON " + text);
  }

  private static UnaryOperator<String> without(String characters) {
    return secret -> secret.replaceAll("[" + Pattern.quote(characters) + "]", "");
  }

  private static String escaped(String secret) {
    String json = JsonText.of(List.of(secret));
    return json.substring(2, json.length() - 2);
  }
}
