package dev.spanwise.internal.redact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.spanwise.api.internal.values.JsonText;
import dev.spanwise.internal.redact.readers.JsonStrings;
import dev.spanwise.internal.redact.readers.TextRedaction;
import dev.spanwise.internal.redact.scan.Passage;
import dev.spanwise.internal.redact.scan.TextKind;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the rule over generated texts: no part of the secret comes out, wherever the text is cut,
 * and the neighbouring fields do. Only secrets have the letters Q, Z and X, and the digit 9.
 */
class RuleTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 250);
  private static final String PUNCTUATION = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~é";
  private static final List<String> NAMES =
      List.of("password", "db.password", "apiKey", "client_secret", "API_KEY", "access-token");

  private final Redactor redactor = Redactor.of(true, List.of(), List.of());
  private final Random random = new Random(Long.getLong("seed", 11));

  /**
   * A container. In its template N is the secret's name, S the secret and ~ a joiner.
   *
   * @param delimiter matches a secret that this container cannot tell from its own structure
   */
  record Layout(String template, String joiners, String delimiter, UnaryOperator<String> escape) {
    Layout(String template, String joiners, String delimiter) {
      this(template, joiners, delimiter, UnaryOperator.identity());
    }

    @Override
    public String toString() {
      return template;
    }
  }

  static List<Layout> layouts() {
    String signs = "=|:|: | = | => |=>| -> | := ";
    String member = "[\"':$@]?[\\wé][^ =:]* *(=|:|->)";
    String inList = ", +" + member;
    UnaryOperator<String> doubled = secret -> secret.replace("'", "''");
    UnaryOperator<String> escaped = JsonStrings::encode;
    return List.of(
        new Layout("Smtp{host~left, N~S, port~right}", signs, inList),
        new Layout("Login[user~left, N~S] right", signs, inList),
        new Layout("left Map(N~S, port~right)", signs, ", *" + member),
        new Layout("Job[mail=Smtp(host=left, N=S), n=right]", "", inList),
        new Layout("Server=left;N=S;Port=right", "", "; *[\"':$@]?[\\wé][^=]*="),
        new Layout("host=left N=S port=right", "", " " + member),
        new Layout("left failed for N~S from here\nright", signs, "$^"),
        new Layout("HOST=left\nAPI_SECRET=S\nPORT=right", "", "\\\\$"),
        new Layout("Host: left\r\nX-Auth-Token~Token S\r\nAccept: right", ":|: ", "$^"),
        new Layout("left:\n  N~S\n  port: right", ": |: >\n    |:\n    |:\n  - ", "$^"),
        new Layout("left N~\"S\" right", signs + "| ", "$^", escaped),
        new Layout("left N~'S' right", signs + "| ", "\\\\", doubled),
        new Layout("{'host': 'left', 'N'~'S', 'port': 'right'}", ": | => ", "\\\\", doubled),
        new Layout("{\"host\":\"left\",\"N\"~\"S\",\"port\":\"right\"}", ":| : ", "$^", escaped),
        new Layout("msg=\"left N~S\" port=right", signs, "^\"", escaped),
        new Layout("update t set a='left', password~'S' where b='right'", "=| = ", "\\\\", doubled),
        new Layout(
            "insert into t (a, token, b) values ('left', 'S', 'right')", "", "\\\\", doubled),
        new Layout("create user left ~ 'S' with right", "identified by|password", "\\\\", doubled),
        new Layout("Key (left, api_key)=(7, S) right", "", "$^"),
        new Layout("left on field 'N': rejected value [S]; codes [right]", "", "$^"),
        new Layout("GET /a?host=left&N=S&port=right done", "", "[&# ]"),
        new Layout("host=left&N=S&port=right", "", "&" + member),
        new Layout("left postgres://app:S@right:5432/shop", "", " |^9{1,5}\\W"),
        new Layout("left jdbc:oracle:thin:scott/S@right:1521/shop", "", " "),
        new Layout("left tool --password S right", "", "[ \"']|^[-=:]|\\\\$"),
        new Layout("a.B: left N~S\n\tat a.B.right(B.java:1)\n", signs, "$^"));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void noPartOfASecretComesOutAndItsNeighboursDo(Layout layout) {
    Pattern delimiter = Pattern.compile(layout.delimiter());
    for (int round = 0; round < ROUNDS; round++) {
      String secret = secret();
      if (delimiter.matcher(secret).find() || OPENS_AND_CLOSES.matcher(secret).find()) {
        continue;
      }
      String text = text(layout, secret);
      String safe = redactor.text(text);
      assertHidden(text, safe);
      assertThat(safe).as(text).contains("left");
      if (!OPENS.matcher(secret).find()) {
        assertThat(safe).as(text).contains("right");
      }
      assertHidden(text, redactor.text(JsonText.of(List.of(text))));
      for (int limit = 0; limit < text.length(); limit += 1 + random.nextInt(4)) {
        assertHidden(text, redactor.cut("", text, limit));
        // Where someone else has cut it, a closing bracket of the secret's own may be all there is.
        if (!CLOSES.matcher(secret).find()) {
          assertHidden(text.substring(0, limit), redactor.text(text.substring(0, limit)));
        }
      }
    }
  }

  private static final Pattern OPENS = Pattern.compile("[(\\[{]|(^|[=:>] *)\\\\*[\"']");
  private static final Pattern CLOSES = Pattern.compile("[)\\]}]\\W|\\\\\"|@");

  /**
   * Secrets that read as a whole literal, or as the end of one container and the start of another.
   */
  private static final Pattern OPENS_AND_CLOSES =
      Pattern.compile("^[ =:>\\\\]*([\"']).*\\1|[)\\]}]\\W.*[(\\[{]");

  private String secret() {
    StringBuilder secret = new StringBuilder();
    for (int parts = 1 + random.nextInt(4); parts > 0; parts--) {
      for (int signs = random.nextInt(secret.isEmpty() ? 2 : 3); signs > 0; signs--) {
        secret.append(PUNCTUATION.charAt(random.nextInt(PUNCTUATION.length())));
      }
      secret.append(pick(List.of("Q", "ZX", "Q9", "XQZ")));
    }
    if (random.nextInt(4) == 0) {
      secret.append(PUNCTUATION.charAt(random.nextInt(PUNCTUATION.length())));
    }
    return secret.toString();
  }

  private String text(Layout layout, String secret) {
    String[] halves = layout.template().split("(?<![A-Z_])S(?![a-zA-Z])", 2);
    String joiner = pick(List.of(layout.joiners().split("\\|", -1)));
    String head = halves[0].replace("N", pick(NAMES)).replace("~", joiner);
    return head + layout.escape().apply(secret) + halves[1].replace("~", joiner);
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static void assertHidden(String text, String safe) {
    if (safe.replace("X-", "").chars().anyMatch(c -> "QZ9".indexOf(c) >= 0)) {
      fail("%s became %s", text, safe);
    }
  }

  @Test
  void theQuickLookNeverClearsWhatTheFullPassWouldChange() {
    String[] pieces =
        ("token|password|key|code|ssn|Cookie|x|1|\"|\"|'|'|\\|:|:|=|=| | | |\n|\t|{|}|[|]|(|)|,|?|&|#"
                + "|://|/|@|%3D|%26|--|-|->|>|;|$|N|is|Bearer |IDENTIFIED BY |eyJa.|)=(|) values ('"
                + "|api |a1b2c3d4|/*|*/| <> '|\"token\"|select 1 from "
                + "|update t set |jdbc:oracle:thin:|-----BEGIN PRIVATE KEY|\n\tat a.b(c)\n")
            .split("\\|", -1);
    Suspicion suspicion = new Suspicion(redactor.names());
    int changed = 0;
    for (int round = 0; round < 150 * ROUNDS; round++) {
      StringBuilder built = new StringBuilder();
      for (int i = random.nextInt(12); i >= 0; i--) {
        built.append(pieces[random.nextInt(pieces.length)]);
      }
      String text = built.toString();
      String full = TextRedaction.run(redactor, new Passage(text, TextKind.PLAIN, false));
      if (!full.equals(text)) {
        changed++;
        for (String form : List.of(text, '"' + JsonStrings.encode(text) + '"')) {
          assertThat(suspicion.byLoop(form)).as(form).isTrue();
          assertThat(suspicion.bySearches(form)).as(form).isTrue();
        }
      }
    }
    assertThat(changed).isGreaterThan(ROUNDS);
  }
}
